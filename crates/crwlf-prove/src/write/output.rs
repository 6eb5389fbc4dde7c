//! The bytes of a certificate, and the position of each step in it.

use std::marker::PhantomData;

use crwlf_check::format::{self, MAGIC};
use crwlf_syntax::Calculus;

use super::encode::Numbering;
use crate::ids::Id;
use crate::proofs::StepId;
use crate::store::Store;
use crate::terms::Term;

/// The number of a step in the certificate.
pub type Position = u32;

/// Where some things have been written. Each is stored plus one, so that memory that was never touched says "not yet".
pub struct Positions<I>(Vec<u32>, PhantomData<I>);

impl<I: Id> Positions<I> {
    pub fn new(count: usize) -> Self {
        Positions(vec![0; count], PhantomData)
    }

    #[inline(always)]
    pub fn get(&self, id: I) -> Option<Position> {
        self.0.get(id.index())?.checked_sub(1)
    }

    #[inline(always)]
    pub fn set(&mut self, id: I, position: Position) {
        if id.index() >= self.0.len() {
            self.0.resize(id.index() + 1, 0);
        }
        self.0[id.index()] = position + 1;
    }
}

pub struct Output<'a> {
    pub symbols: Numbering<'a>,
    pub terms: Positions<Term>,
    pub paper_steps: Positions<StepId>,
    pub bytes: Vec<u8>,
    program: Vec<u8>,
    steps: u32,
    records: u32,
    pub has_derived_rules: bool,
    pub needs_version_3: bool,
}

impl<'a> Output<'a> {
    pub fn new(store: &Store<'a, '_>) -> Self {
        let (mut symbols, mut program) = (Numbering::new(store.code.source), Vec::new());
        format::append(&mut program, &symbols.program());
        let (terms, paper_steps) = (Positions::new(store.terms.len()), Positions::new(0));
        Output {
            symbols,
            terms,
            paper_steps,
            bytes: Vec::new(),
            program,
            steps: 0,
            records: 0,
            has_derived_rules: false,
            needs_version_3: false,
        }
    }

    #[inline(always)]
    pub fn number(&mut self, number: u32) {
        match u8::try_from(number) {
            Ok(byte @ ..=250) => self.bytes.push(byte),
            _ => format::append(&mut self.bytes, &number),
        }
    }

    #[inline(always)]
    pub fn distance(&self, position: Position) -> u32 {
        self.steps - position
    }

    #[inline(always)]
    pub fn refer(&mut self, position: Position) {
        self.number(self.distance(position));
    }

    #[inline(always)]
    pub fn count_record(&mut self) {
        self.records += 1;
    }

    /// Numbers a step that has just been finished.
    #[inline(always)]
    pub fn count_step(&mut self) -> Position {
        self.steps += 1;
        self.steps - 1
    }

    pub fn finish(mut self, store: &Store, statements: &[Position]) -> Vec<u8> {
        let is_wellfounded = store.budget.options.wellfounded;
        let version = match () {
            _ if self.needs_version_3 => format::VERSION_3,
            _ if self.has_derived_rules || is_wellfounded => format::VERSION_2,
            _ => format::VERSION,
        };
        let calculus: u32 =
            if is_wellfounded { format::WELLFOUNDED } else { (store.calculus == Calculus::Pruned).into() };
        let mut head = MAGIC.to_vec();
        format::append(&mut head, &version);
        head.append(&mut self.program);
        format::append(&mut head, &(calculus, self.symbols.declared, self.records));
        format::append(&mut self.bytes, &statements);
        if version == format::VERSION_3 {
            format::append(&mut self.bytes, &Vec::<format::Label>::new());
        }
        self.bytes.splice(..0, head);
        self.bytes
    }
}
