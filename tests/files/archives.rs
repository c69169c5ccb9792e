//! Archives are called what they are, and no output has a name that lies.

use crate::support::Folder;
use crate::{dump, gzip, plain};

#[test]
fn an_archive_is_named_whatever_its_file_is_called() {
    let tar = |mark: &[u8]| [b"kb.ttl", &[0; 251][..], mark, &[0; 300]].concat();
    for (bytes, title) in [
        (b"\x28\xB5\x2F\xFD\x04\x58".to_vec(), "compressed with zstd"),
        (b"BZh91AY&SY".to_vec(), "compressed with bzip2"),
        (b"\xFD7zXZ\0".to_vec(), "compressed with xz"),
        (b"PK\x03\x04".to_vec(), "a zip archive"),
        (b"7z\xBC\xAF\x27\x1C".to_vec(), "a 7z archive"),
        (tar(b"ustar\x0000"), "a tar archive"),
        (gzip(&tar(b"ustar  \0")), "a tar archive"),
        (gzip(&gzip(b"")), "compressed with gzip twice"),
    ] {
        let folder = Folder::new();
        folder.write("kb.ttl", bytes);
        dump(&folder, &["kb.ttl"]).exits(2).says(&format!("kb.ttl: this is {title}"));
    }
}

#[test]
fn a_text_with_mustard_in_the_wrong_place_is_no_archive() {
    let folder = Folder::new();
    folder.write("kb.ttl", format!("#{}mustard\n<urn:a> <urn:p> 1 .", " ".repeat(255)));
    dump(&folder, &["kb.ttl"]).exits(0).says("<urn:a>");
}

#[test]
fn no_output_is_plain_text_under_the_name_of_an_archive() {
    let folder = Folder::with(":a a :A .");
    for name in ["out.ttl.bz2", "out.ttl.XZ", "out.nt.zst", "out.zip", "out.tar.gz", "out.tgz"] {
        for flags in [&["-o", name][..], &["-o", "out.ttl", "--undo", name]] {
            plain(&folder, &["kb.ttl"], "INSERT DATA { :b a :B }", flags).exits(2).says("only gzip is written");
        }
    }
    assert_eq!(folder.names(), ["kb.ttl"]);
}

#[test]
fn a_patch_is_compressed_if_its_name_says_so() {
    let folder = Folder::with(":a a :A .");
    plain(&folder, &["kb.ttl"], "INSERT DATA { :b a :B }", &["--patch", "change.ru.gz"]).exits(0);
    assert_eq!(std::fs::read(folder.path("change.ru.gz")).unwrap()[..2], [0x1F, 0x8B]);
    folder.run(&["update", "kb.ttl", "-u", "change.ru.gz"]).exits(0).says("+ :b a :B");
}
