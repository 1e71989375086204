package stats

// Once keeps one item of each identity: the one that got furthest, in the place of the first.
// An item with the identity "" is like no other.
func Once[Item any](items []Item, identity func(Item) string, further func(a, b Item) bool) []Item {
	kept, places := make([]Item, 0, len(items)), map[string]int{}
	for _, item := range items {
		name := identity(item)
		at, seen := places[name]
		switch {
		case name == "":
			kept = append(kept, item)
		case !seen:
			places[name] = len(kept)
			kept = append(kept, item)
		case further(item, kept[at]):
			kept[at] = item
		}
	}
	return kept
}
