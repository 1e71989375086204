package hunt

import "testing"

// Without the obstruction, the computation must find the paper's 7 and 6.
func TestHeaviestTrees(t *testing.T) {
	for rules, want := range map[Rules]string{
		{Cores: 3}: "7", {Cores: 3, Sparse: true}: "6", {Cores: 3, Sparse: true, Obstruction: true}: "5",
		{Cores: 2, Obstruction: true}: "6", {Cores: 3, Obstruction: true}: "13/2",
	} {
		if got := Heaviest(rules).RatString(); got != want {
			t.Errorf("%+v: %s, want %s", rules, got, want)
		}
	}
}
