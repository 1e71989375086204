package suite

import (
	"slices"

	"pliable/internal/files/store"
)

// A built-in suite may be redesigned, but a folder that was begun with it must go on. So builtin/earlier
// keeps the designs that were released, under their own names. Those of release 3 have "-3" added.

// quick was small-cuts in version 1.
const quick = "small-cuts-quick"

// BegunAs returns the name of the earlier design of a built-in suite with which a folder was begun, or "".
func BegunAs(name string, m *store.Manifest) string {
	if m == nil {
		return ""
	}
	if name == "small-cuts" && (m.Version == 1 && m.Name == name || m.Name == quick) {
		return quick
	}
	stored, err := Stored(m.Settings)
	if err != nil || m.Name != name {
		return ""
	}
	sameSources := func(a, b Dataset) bool { return slices.Equal(a.Sources, b.Sources) }
	for _, earlier := range []string{"earlier/" + name, "earlier/" + name + "-3"} {
		text, none := Text(earlier)
		design, badDesign := parse(text, ".")
		if none == nil && badDesign == nil && slices.EqualFunc(design.Datasets, stored.Datasets, sameSources) {
			return earlier
		}
	}
	return ""
}
