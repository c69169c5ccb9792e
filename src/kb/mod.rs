//! Files: loading a knowledge base from them, and writing it back.
