package suite

import (
	"testing"

	"pliable/internal/files/store"
)

func TestAFolderGoesOnWithTheDesignThatBeganIt(t *testing.T) {
	for _, name := range []string{"small-cuts", "small-cuts-paper", "steiner-forest"} {
		designs := map[string]string{name: "", "earlier/" + name: "earlier/" + name}
		if name != "steiner-forest" {
			designs["earlier/"+name+"-3"] = "earlier/" + name + "-3"
		}
		for design, want := range designs {
			s, err := Open(design)
			if err != nil {
				t.Fatal(err)
			}
			if got := BegunAs(name, &store.Manifest{Version: 2, Name: s.Name, Settings: s}); got != want {
				t.Errorf("a folder of %s goes on with %q", design, got)
			}
		}
	}
}
