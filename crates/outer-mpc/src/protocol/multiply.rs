//! Multiplication, with a degree reduction that opens nothing.
//!
//! 1. Each client commits fresh encodings of its shares of the operands.
//! 2. Each server multiplies its shares, and splits the result additively among the clients.
//! 3. Each client applies the product code's fixed linear decoder to its part, which gives it an
//!    additive share of the products, and commits a fresh encoding of that.
//!
//! The product test later shows that steps 2 and 3 hold the same secrets. (The paper opens `ab + r`
//! instead, which leaks through the syndrome if an operand is no codeword.)

use noisy_codes::ring::{Ring, Table, Wiped};

use super::Outer;
use crate::{LinearMap, Operation, Servers, Sharing, Wire};

/// A kind of product.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `x · y`, position by position.
    Product,
    /// `x · x`, with one operand to commit.
    Square,
    /// `Σ x · y`, with one block to reduce however long the operands are.
    Dot,
}

impl Form {
    /// What the servers do for it.
    pub fn operation(self) -> Operation {
        match self {
            Self::Product | Self::Dot => Operation::Multiply,
            Self::Square => Operation::Square,
        }
    }
}

/// A product to compute.
pub struct Job<R: Ring> {
    /// Its kind.
    pub form: Form,
    /// One wire for a square and otherwise two, of equal length and not empty.
    pub operands: Vec<Wire<R>>,
}

/// Committed operands, and their committed product.
pub struct Triple<R: Ring> {
    /// One wire for a square and otherwise two.
    pub operands: Vec<Wire<R>>,
    /// Their product.
    pub product: Wire<R>,
}

impl<H: Sharing, V: Servers<H::Shares>> Outer<H, V> {
    /// One layer of products, in the same rounds.
    pub fn multiply(
        &mut self,
        mut jobs: Vec<Job<H::Secrets>>,
    ) -> Result<Vec<Wire<H::Secrets>>, V::Error> {
        // Every slot of a dot product counts, so the unused ones must be constrained too.
        for job in jobs.iter_mut().filter(|job| job.form == Form::Dot) {
            for operand in &mut job.operands {
                *operand = self.pad_to_blocks(operand)?;
            }
        }
        let copy = |wire: &Wire<_>| Wire::uncommitted(wire.shares().to_vec());
        let copies = jobs.iter().map(|Job { form, operands }| Job {
            form: *form,
            operands: operands.iter().map(copy).collect(),
        });
        let triples = self.commit_products(copies.collect())?;
        let mut results = Vec::new();
        for (job, Triple { operands, product }) in jobs.iter().zip(triples) {
            for (original, copy) in job.operands.iter().zip(&operands) {
                self.constrain_equal(original, copy)?;
            }
            results.push(match job.form {
                Form::Dot => self.map(LinearMap::SumRuns(product.len()), &[&product])?,
                Form::Product | Form::Square => product,
            });
        }
        Ok(results)
    }

    /// `len` products of uniform operands that no client knows, verified, in pieces of a chunk each.
    pub fn triples(
        &mut self,
        operation: Operation,
        len: usize,
    ) -> Result<Vec<Triple<H::Secrets>>, V::Error> {
        let form = match operation {
            Operation::Multiply => Form::Product,
            Operation::Square => Form::Square,
        };
        let chunk_len = self.chunk_len();
        let random_job = |start: usize| {
            let len = chunk_len.min(len - start);
            let random = |_| Wire::uncommitted(self.sharing.secrets().samples(len, &mut self.rng));
            Job { form, operands: (0..operation.operands()).map(random).collect() }
        };
        let jobs = (0..len).step_by(chunk_len).map(random_job).collect();
        let triples = self.commit_products(jobs)?;
        self.verify()?;
        Ok(triples)
    }

    fn pad_to_blocks(&mut self, wire: &Wire<H::Secrets>) -> Result<Wire<H::Secrets>, V::Error> {
        let missing = wire.len().next_multiple_of(self.sharing.shape().width) - wire.len();
        let zeros = self.map(LinearMap::constant(self.sharing.secrets().zeros(missing)), &[])?;
        self.map(LinearMap::Concat, &[wire, &zeros])
    }

    /// Commits operands that are not yet committed, and their products.
    fn commit_products(
        &mut self,
        jobs: Vec<Job<H::Secrets>>,
    ) -> Result<Vec<Triple<H::Secrets>>, V::Error> {
        let (chunk_len, spare_rows) = (self.chunk_len(), self.spare_rows());
        let width = self.sharing.shape().width;

        // Steps 1 and 2.
        let (mut chunks, mut parts) = (Vec::new(), Vec::new());
        for job in &jobs {
            let len = job.operands[0].len();
            for start in (0..len).step_by(chunk_len) {
                let range = start..len.min(start + chunk_len);
                chunks.push((job.form.operation(), range.len().div_ceil(width)));
                parts.push((&job.operands, range));
            }
        }
        let mut deal = |chunk: usize| {
            let (operands, range) = &parts[chunk];
            let encode = |operand: &Wire<H::Secrets>| {
                self.sharing.encode(&operand.shares()[range.clone()], &mut self.rng, spare_rows)
            };
            operands.iter().map(encode).collect()
        };
        let mut held = self.servers.multiply(&chunks, &mut deal)?.into_iter();

        // Step 3.
        self.clients_mut().enter("degree reduction");
        let (mut products, mut reduced) = (Vec::new(), Vec::new());
        for job in &jobs {
            let mut operands: Vec<_> = job.operands.iter().map(|_| Vec::new()).collect();
            let mut tables = Vec::new();
            for chunk in held.by_ref().take(job.operands[0].len().div_ceil(chunk_len)) {
                operands.iter_mut().zip(chunk.operands).for_each(|(all, one)| all.push(one));
                tables.push(chunk.products);
            }
            for (wire, chunks) in job.operands.iter().zip(operands) {
                self.bind(wire.clone(), chunks);
            }
            if job.form == Form::Dot {
                tables = vec![self.sum_blocks(&tables)];
            }
            reduced.push((None, self.decode_own_share(&tables)));
            products.push(tables);
        }
        let committed = self.deliver("reduced products", &reduced)?;

        let mut triples = Vec::new();
        let results = reduced.into_iter().zip(committed);
        for ((job, products), ((_, wire), chunks)) in jobs.into_iter().zip(products).zip(results) {
            for (mut remainder, chunk) in products.into_iter().zip(&chunks) {
                self.sharing.subtract_reduced(remainder.cells_mut(), chunk.cells());
                self.remainders.push(remainder);
            }
            let mut product = self.bind(wire, chunks);
            let len = job.operands[0].len();
            if len < product.len() {
                product = self.map(LinearMap::Slice(0..len), &[&product])?;
            }
            triples.push(Triple { operands: job.operands, product });
        }
        Ok(triples)
    }

    fn sum_blocks(&self, tables: &[Table<H::Shares>]) -> Table<H::Shares> {
        let ring = self.sharing.shares();
        let mut sums = Table::zeros(ring, self.servers.seats().len(), 1);
        for table in tables {
            for (sum, row) in sums.cells_mut().iter_mut().zip(table.rows()) {
                *sum = ring.add(sum, &ring.sum(row));
            }
        }
        sums
    }

    fn decode_own_share(&mut self, products: &[Table<H::Shares>]) -> Wire<H::Secrets> {
        let blocks: usize = products.iter().map(Table::columns).sum();
        let mut shares = Vec::with_capacity(blocks * self.sharing.shape().width);
        for table in products {
            let own = self.servers.own_share(table);
            let decoded = self.sharing.decode_products(&own, table.columns());
            shares.extend_from_slice(&Wiped::from(decoded));
        }
        Wire::uncommitted(shares)
    }
}
