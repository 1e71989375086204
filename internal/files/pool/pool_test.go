package pool

import (
	"reflect"
	"slices"
	"testing"
)

func TestJoin(t *testing.T) {
	members := []Member{
		{Folder: "a", Key: "1"},                             // cut short before its instance
		{Folder: "a", Key: "2", Reading: "x", Content: "x"}, // a has x twice
		{Folder: "a", Key: "3", Reading: "x", Content: "x"},
		{Folder: "a", Key: "4"},
		{Folder: "b", Key: "1", Reading: "y", Content: "y"},
		{Folder: "b", Key: "5", Reading: "x", Content: "x"}, // under another name
		{Folder: "b", Key: "6"},
	}
	progress := []int{0, 2, 1, 0, 1, 1, 0}
	further := func(a, b int) bool { return progress[a] > progress[b] }
	want := [][]int{{4, 0}, {1, 5}, {2}, {3}, {6}}
	if got, err := Join(members, further); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v", got, err)
	}
	members[0].Reading = "z"
	if _, err := Join(members, further); err == nil {
		t.Error("one job has two instances")
	}
}

func TestOrderIsTheSameWhateverIsGiven(t *testing.T) {
	if got := Order([]string{"b", "a", "./b"}); !slices.Equal(got, []string{"a", "b"}) {
		t.Error(got)
	}
}

func TestOnlyDifferentProgramsOfOneNameAreRenamed(t *testing.T) {
	p := Programs{"a": {"mine": "1111111", "ours": "3"}, "b": {"mine": "2222222", "ours": "3"}}
	got := []string{p.Name("a", "mine"), p.Name("b", "mine"), p.Name("a", "ours"), p.Name("a", "greedy")}
	if !slices.Equal(got, []string{"mine-111111", "mine-222222", "ours", "greedy"}) {
		t.Error(got)
	}
}
