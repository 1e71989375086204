package plots

import (
	"io"
	"slices"

	"pliable/internal/text/words"
)

// print writes the main tables and the findings for a terminal.
func (r *report) print(w io.Writer) {
	byFactor := "ratio_by_dataset"
	if r.SmallCuts {
		byFactor = "ratio_by_excess"
	}
	for _, t := range r.Tables {
		if t.Rows != nil && slices.Contains([]string{"ratio_by_cost_model", byFactor, "algorithms"}, t.Name) {
			words.Say(w, "%s", t.Text())
		}
	}
	var findings []string
	for _, s := range slices.Concat(r.Answers, r.Sections) {
		findings = append(findings, s.Text...)
	}
	if r.Shortfall != "" {
		findings = append(findings, r.Shortfall)
	}
	for _, text := range findings {
		words.Say(w, "%s\n", words.Printable(text))
	}
}
