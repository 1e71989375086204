// Package pool decides which rows are about one instance, so that it counts once. Merged folders,
// tables of several folders and statistics all go by it.
package pool

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
)

// Order returns folders in the order in which they are pooled. It does not depend on the one given.
func Order(folders []string) []string {
	whole := func(folder string) string {
		path, _ := filepath.Abs(folder) // without a working folder, reading it will fail
		return path
	}
	sorted := slices.SortedFunc(slices.Values(folders), func(a, b string) int { return cmp.Compare(whole(a), whole(b)) })
	return slices.CompactFunc(sorted, func(a, b string) bool { return whole(a) == whole(b) })
}

// A Member is a row of one of several folders.
type Member struct {
	Folder string
	Label  string // for people
	Key    string // of its job, or "" if that is unknown

	// These two are "" for a row that did not get as far as its instance.
	Reading string // what the job's input was read as
	Content string // that and the rule for ties: all that makes two rows one
}

// Join groups the rows of several folders. Each group has the row that got furthest first, and of
// equals the earliest. further reports whether member a has proved more than member b.
//
// The rows of one job are a group. So are the rows of different folders with the same content. Those
// that share a folder stay apart, since its plan has them all; statistics count them with [Once].
func Join(members []Member, further func(a, b int) bool) ([][]int, error) {
	groups, err := byJob(members, further)
	if err != nil {
		return nil, err
	}
	best := map[string]int{} // the group that got furthest with each content
	for g, group := range groups {
		content := members[group[0]].Content
		if old, seen := best[content]; !seen || content != "" && further(group[0], groups[old][0]) {
			best[content] = g
		}
	}
	absorbed := map[int][]int{}
	for g, group := range groups {
		content := members[group[0]].Content
		if into := best[content]; content != "" && !shareFolder(members, group, groups[into]) {
			absorbed[into] = append(absorbed[into], group...)
			groups[g] = nil
		}
	}
	for into, more := range absorbed {
		groups[into] = append(groups[into], more...)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil }), nil
}

func byJob(members []Member, further func(a, b int) bool) (groups [][]int, err error) {
	places := map[string]int{}
	for i, m := range members {
		g, seen := places[m.Key]
		if !seen || m.Key == "" {
			places[m.Key] = len(groups)
			groups = append(groups, []int{i})
			continue
		}
		first := members[groups[g][0]]
		if m.Reading != "" && first.Reading != "" && m.Reading != first.Reading {
			return nil, fmt.Errorf("%s and %s made different instances of %s from the same input and settings, "+
				"as when a later version reads a file differently; run the older folder's command again",
				first.Folder, m.Folder, m.Label)
		}
		if further(i, groups[g][0]) {
			groups[g] = slices.Insert(groups[g], 0, i)
		} else {
			groups[g] = append(groups[g], i)
		}
	}
	return groups, nil
}

func shareFolder(members []Member, group, other []int) bool {
	for _, a := range group {
		if slices.ContainsFunc(other, func(b int) bool { return members[a].Folder == members[b].Folder }) {
			return true
		}
	}
	return false
}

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

// Programs holds, for each folder, the fingerprint of each of the users' programs by its name.
type Programs map[string]map[string]string

// Name returns what an algorithm of a folder is called when pooled. Different
// programs of one name each get the start of their fingerprint added.
func (p Programs) Name(folder, name string) string {
	const longestStem, digits = 33, 6 // a name has up to 40 characters
	own, isProgram := p[folder][name]
	for _, programs := range p {
		if other, has := programs[name]; isProgram && has && other != own {
			return name[:min(len(name), longestStem)] + "-" + own[:min(len(own), digits)]
		}
	}
	return name
}
