package suite

import (
	"testing"

	"pliable/internal/files/store"
)

func TestAFolderGoesOnWithTheDesignThatBeganIt(t *testing.T) {
	for _, name := range []string{"small-cuts", "small-cuts-paper", "steiner-forest"} {
		for design, want := range map[string]string{name: "", "earlier/" + name: "earlier/" + name} {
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
