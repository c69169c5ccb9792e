//! Solutions that are kept, and joined by hashing.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sparql::pool::Binding;
use crate::store::Id;

/// The numbers of the rows that have each key.
type RowsByKey = FxHashMap<SmallVec<[Binding; 2]>, Rc<Vec<usize>>>;

pub(crate) struct SolutionTable {
    /// The variable of each column.
    variables: Vec<usize>,
    cells: Vec<Option<Binding>>,
    len: usize,
    /// For each column, whether every row binds it.
    is_full: Vec<bool>,
    /// An index for each list of columns that was searched by.
    indexes: RefCell<FxHashMap<SmallVec<[usize; 2]>, RowsByKey>>,
}

impl SolutionTable {
    pub(crate) fn new(variables: Vec<usize>) -> Self {
        Self { is_full: vec![true; variables.len()], variables, cells: Vec::new(), len: 0, indexes: RefCell::default() }
    }

    /// Adds a row with one cell for each column.
    pub(crate) fn push(&mut self, row: impl Iterator<Item = Option<Binding>>) {
        for (is_full, cell) in self.is_full.iter_mut().zip(row) {
            *is_full &= cell.is_some();
            self.cells.push(cell);
        }
        self.len += 1;
    }

    /// The variables that every row binds.
    pub(crate) fn certain(&self) -> impl Iterator<Item = usize> {
        self.variables.iter().zip(&self.is_full).filter(|(_, is_full)| **is_full).map(|(&variable, _)| variable)
    }

    /// The variables that a row binds, with their terms.
    pub(crate) fn row(&self, number: usize) -> impl Iterator<Item = (usize, Binding)> {
        let cells = &self.cells[number * self.variables.len()..];
        self.variables.iter().zip(cells).filter_map(|(&variable, &cell)| Some((variable, cell?)))
    }

    /// The rows that may be compatible with a solution, which has a cell for every variable.
    pub(crate) fn candidates(&self, solution: &[Option<Binding>]) -> Rc<Vec<usize>> {
        let width = self.variables.len();
        let given = |column: usize| solution[self.variables[column]];
        let columns: SmallVec<_> =
            (0..width).filter(|&column| self.is_full[column] && given(column).is_some()).collect();
        let key: SmallVec<[Binding; 2]> = columns.iter().filter_map(|&column| given(column)).collect();
        let mut indexes = self.indexes.borrow_mut();
        let index = indexes.entry(columns).or_insert_with_key(|columns| {
            let mut index = RowsByKey::default();
            for row in 0..self.len {
                let key = columns.iter().filter_map(|column| self.cells[row * width + column]).collect();
                Rc::make_mut(index.entry(key).or_default()).push(row);
            }
            index
        });
        index.get(&key).cloned().unwrap_or_default()
    }
}

/// The solutions of one pipeline, for each graph that it was run on.
#[derive(Default)]
pub(crate) struct TableCache(RefCell<FxHashMap<Option<Id>, CachedRun>>);

struct CachedRun {
    /// What EXISTS or LATERAL had put in place of variables.
    substituted: Vec<(usize, Binding)>,
    /// Nothing if the run was cut short.
    table: Option<Rc<SolutionTable>>,
}

impl TableCache {
    pub(crate) fn was_run(&self, graph: Option<Id>, substituted: &[(usize, Binding)]) -> bool {
        self.0.borrow().get(&graph).is_some_and(|run| run.substituted == substituted)
    }

    pub(crate) fn table(&self, graph: Option<Id>, substituted: &[(usize, Binding)]) -> Option<Rc<SolutionTable>> {
        self.0.borrow().get(&graph).filter(|run| run.substituted == substituted)?.table.clone()
    }

    pub(crate) fn record(
        &self,
        graph: Option<Id>,
        substituted: Vec<(usize, Binding)>,
        table: Option<Rc<SolutionTable>>,
    ) {
        self.0.borrow_mut().insert(graph, CachedRun { substituted, table });
    }
}
