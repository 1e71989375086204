package generate

import (
	"math/rand/v2"
	"strconv"

	"pliable/datasets/internal/network"
	"pliable/family"
)

// A structure is one of the extremal examples of Nutov's paper, rebuilt from its
// text: a laminar witness family, the cores, and a link for each witness set at
// the price of the cores that it covers. It need not be a pliable family.
type structure struct {
	*network.Network
	cores  map[int]family.Set // by colour
	colour []int
}

const noCore, mostLeaves = 0, 4096

func newStructure() *structure {
	return &structure{Network: &network.Network{Implied: network.Explicit}, cores: map[int]family.Set{}}
}

func (s *structure) node(name string, colour int) int {
	v := len(s.Nodes)
	s.Nodes, s.colour = append(s.Nodes, network.Node{ID: name + strconv.Itoa(v)}), append(s.colour, colour)
	s.cores[colour] = append(s.cores[colour], v)
	return v
}

// witness closes the set of the nodes from first on, and returns what links its node u to a later node.
func (s *structure) witness(first, u int) (linkTo func(v int)) {
	set := make(family.Set, len(s.Nodes)-first)
	for i := range set {
		set[i] = first + i
	}
	s.Sets = append(s.Sets, set)
	return func(v int) {
		weight := min(s.colour[u], 1) + min(s.colour[v], 1)
		s.Links = append(s.Links, network.Pair{U: int32(u), V: int32(v), Value: network.Whole(int64(weight))})
	}
}

// leaf is the chain of Lemma 17 (2a) above a core of one node.
func (s *structure) leaf(colour int) (linkTo func(v int)) {
	first := len(s.Nodes)
	up := s.witness(first, s.node("t", network.MaxNodes+first))
	up(s.node("c", colour))
	up = s.witness(first, s.node("u", noCore))
	top := s.node("c", colour)
	up(top)
	return s.witness(first, top)
}

func (s *structure) finish() (*network.Network, error) {
	for v, colour := range s.colour {
		if core := s.cores[colour]; colour != noCore && core[0] == v {
			s.Sets = append(s.Sets, core)
		}
	}
	return s.Network, nil
}

// figure4 is a binary tree whose leaf edges weigh 5 and whose other edges weigh 2.
// Each inner set has a node of each of two cores, and so has the root.
func figure4(p map[string]int, _ *rand.Rand) (*network.Network, error) {
	const black, blue = 1, 2
	s := newStructure()
	var subtree func(leaves int) (linkTo func(v int))
	subtree = func(leaves int) func(v int) {
		if leaves == 1 {
			return s.leaf(black)
		}
		first := len(s.Nodes)
		left, right := subtree((leaves+1)/2), subtree(leaves/2)
		meeting := s.node("d", blue)
		left(meeting)
		right(meeting)
		return s.witness(first, s.node("c", black))
	}
	subtree(p["leaves"])(s.node("d", blue))
	s.node("c", black)
	s.node("u", noCore)
	return s.finish()
}

// figure6 is a binary tree whose leaf edges weigh 4 and whose other edges are chains
// of weight 2. Each beta leaves share a core; Figure 5 is the case of one such core.
func figure6(p map[string]int, _ *rand.Rand) (*network.Network, error) {
	beta := p["beta"]
	if beta == 0 {
		beta = p["leaves"]
	}
	s := newStructure()
	var subtree func(from, leaves int) (linkTo func(v int))
	subtree = func(from, leaves int) func(v int) {
		colour, half := 1+from/beta, (leaves+1)/2
		if leaves == 1 {
			return s.leaf(colour)
		} else if leaves > beta {
			half = ((leaves+beta-1)/beta + 1) / 2 * beta
		}
		first := len(s.Nodes)
		left, right := subtree(from, half), subtree(from+half, leaves-half)
		meeting := s.node("u", noCore)
		left(meeting)
		right(meeting)
		up := s.witness(first, meeting)
		top := s.node("c", colour)
		up(top)
		return s.witness(first, top)
	}
	subtree(0, p["leaves"])(s.node("u", noCore))
	s.node("c", 1)
	return s.finish()
}
