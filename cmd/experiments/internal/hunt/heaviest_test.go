package hunt

import "testing"

// Without the obstruction, the computation must find the paper's 7 and 6.
func TestHeaviestTrees(t *testing.T) {
	for rules, want := range map[Rules]string{{}: "7", {Sparse: true}: "6", {Obstruction: true}: "5", {Sparse: true, Obstruction: true}: "5"} {
		if got := Heaviest(rules).RatString(); got != want {
			t.Errorf("%+v: %s, want %s", rules, got, want)
		}
	}
}
