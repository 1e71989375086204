// Package job says what decides a row: a source with its settings. From those follow the job's key and
// the row's labels.
package job

import (
	"pliable/datasets"
	"pliable/primaldual"
)

// A Job is all that decides a row, but for the limits. Each field after Name has a row in [Settings].
type Job struct {
	Dataset   string
	Source    string
	Name      string // of the instance, where the source's own would be ambiguous
	Options   datasets.Options
	StopAfter string
	FullLP    bool   `json:",omitempty"`
	LeastBeta bool   `json:",omitempty"`
	Ties      string `json:",omitempty"` // empty for the rule first
}

// TiesOf returns the job's way to break ties, or else that of a certificate that was its source.
func (j *Job) TiesOf(loaded *datasets.Loaded) primaldual.Ties {
	if j.Ties != "" {
		return primaldual.Ties{Rule: j.Ties, Seed: j.Options.Seed}
	}
	return primaldual.Ties{Rule: loaded.Ties, Seed: j.Options.Seed, Order: loaded.Order}
}
