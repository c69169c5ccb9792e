use super::id::Id;

const PAGE: usize = 256;

/// A table from ids to values that default when unset.
///
/// Pages are made on first write, so it is as quick as a vector when dense and stays small when sparse.
#[derive(Debug, Clone, Default)]
pub struct IdMap<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
}

impl<T: Copy + Default> IdMap<T> {
    /// The value of the id.
    #[inline]
    pub fn get(&self, id: Id) -> T {
        match self.pages.get(id.index() / PAGE) {
            Some(Some(page)) => page[id.index() % PAGE],
            _ => T::default(),
        }
    }

    /// The value of the id, for writing.
    #[inline]
    pub fn entry(&mut self, id: Id) -> &mut T {
        let page = id.index() / PAGE;
        if page >= self.pages.len() {
            self.pages.resize_with(page + 1, || None);
        }
        &mut self.pages[page].get_or_insert_with(|| Box::new([T::default(); PAGE]))[id.index() % PAGE]
    }

    /// The ids whose value is not the default, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (Id, T)> + '_
    where
        T: PartialEq,
    {
        let pages = self.pages.iter().enumerate().filter_map(|(number, page)| Some((number * PAGE, page.as_ref()?)));
        pages
            .flat_map(|(first, page)| page.iter().enumerate().map(move |(at, &value)| (Id((first + at) as u32), value)))
            .filter(|(_, value)| *value != T::default())
    }
}
