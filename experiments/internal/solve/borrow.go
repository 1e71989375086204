package solve

import (
	"context"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
)

// A Loan is an optimum that was proved for a job's instance under another rule for ties.
// That rule decides only WGMV's cover, so the LP and the ILP need not be solved again.
type Loan struct {
	Certificate string // its path, or "" for no loan
	Timing      results.Timing
}

// A Borrower runs jobs in turn, with their loans. It keeps the last instance and its proof, since
// the next job is often the one that borrows those. What it keeps changes no result.
type Borrower struct {
	job    job.Job // without its rule for ties
	loaded *datasets.Loaded
	proof  *certificate.Certificate
}

// Run is the package's Run, but takes the LP and the ILP from the loan if that is about the job's instance.
// The result has the times that those took, so that its own are those of a whole comparison.
func (b *Borrower) Run(ctx context.Context, j *job.Job, loan Loan, hooks Hooks) (*experiments.Result, error) {
	instance := *j
	instance.Ties = ""
	if instance != b.job || loan.Certificate == "" {
		*b = Borrower{job: instance}
	}
	if loan.Certificate != "" && b.proof == nil {
		b.proof, _ = certificate.Read(loan.Certificate) // without it, the job is solved as any other
	}
	if b.proof != nil {
		onlyWGMV := *j
		onlyWGMV.StopAfter = "wgmv"
		result, err := run(ctx, &onlyWGMV, hooks, b.load)
		if err != nil || result.Row.Status != results.Approximate || complete(result, b.proof, loan.Timing) {
			return result, err
		}
	}
	result, err := run(ctx, j, hooks, b.load)
	if err == nil && result.Row.Status == results.Optimal {
		b.proof = result.Certificate
	}
	return result, err
}

func (b *Borrower) load(ctx context.Context, source string, o datasets.Options) (_ *datasets.Loaded, err error) {
	if b.loaded == nil {
		b.loaded, err = datasets.Load(ctx, source, o)
	}
	return b.loaded, err
}

// complete gives WGMV's result the optimum of another proof, and reports whether that fits.
func complete(result *experiments.Result, lent *certificate.Certificate, took results.Timing) bool {
	own := result.Certificate
	own.LP, own.ILP = lent.LP, lent.ILP
	if own.Checksum != lent.Checksum || result.Row.Fill(own) != nil || result.Row.ILPOpt == "" {
		return false
	}
	own.Seal()
	result.Row.Status, result.Row.Detail = results.Optimal, ""
	result.Timing.LP, result.Timing.ILP = took.LP, took.ILP
	result.Timing.Total += took.LP + took.ILP
	return true
}
