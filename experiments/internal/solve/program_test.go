package solve

import (
	"slices"
	"strings"
	"testing"

	"pliable/experiments"
	"pliable/experiments/internal/rival"
	"pliable/family"
	"pliable/primaldual"
)

func TestAProgramsAnswer(t *testing.T) {
	for script, want := range map[string]string{
		"cat": "", "echo oops >&2; exit 3": "oops", "echo null": "not a JSON array", "yes": "longer than",
	} {
		p := &program{input: []byte("[2, 0]")}
		p.Command, p.Memory = []string{"sh", "-c", script}, 1<<50
		links, err := p.cover(t.Context(), &family.Instance{})
		if want == "" && !slices.Equal(links, []int{2, 0}) || want != "" &&
			(err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s gives %v and %v", script, links, err)
		}
	}
}

func TestRivalsAndAlgorithmsHaveTheSameNames(t *testing.T) {
	var names []string
	for _, a := range experiments.Algorithms(primaldual.Ties{}) {
		names = append(names, a.Name)
	}
	if !slices.Equal(names, rival.Builtin()) {
		t.Errorf("%q are not %q", names, rival.Builtin())
	}
}
