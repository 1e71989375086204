package suite

import (
	"slices"

	"pliable/internal/files/store"
)

// A built-in suite may be redesigned, but a folder that was begun with it must go on. So builtin/earlier
// keeps the designs that were released, under their own names.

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
	earlier := "earlier/" + name
	text, none := Text(earlier)
	if none != nil || m.Name != name {
		return ""
	}
	design, badDesign := parse(text, ".")
	stored, badStored := Stored(m.Settings)
	sameSources := func(a, b Dataset) bool { return slices.Equal(a.Sources, b.Sources) }
	if badDesign != nil || badStored != nil || !slices.EqualFunc(design.Datasets, stored.Datasets, sameSources) {
		return ""
	}
	return earlier
}
