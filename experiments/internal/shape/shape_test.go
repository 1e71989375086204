package shape

import (
	"math/rand/v2"
	"testing"
)

func graph(nodes int, pairs [][3]int64) Structure {
	return Structure{Nodes: nodes, Relations: []Relation{{Pairs: pairs, Additive: true}}}
}

// shuffled renames the nodes, and reorders the pairs and their ends.
func shuffled(nodes int, pairs [][3]int64, random *rand.Rand) (others [][3]int64) {
	name := random.Perm(nodes)
	for _, i := range random.Perm(len(pairs)) {
		first := random.IntN(2)
		others = append(others, [3]int64{int64(name[pairs[i][first]]), int64(name[pairs[i][1-first]]), pairs[i][2]})
	}
	return others
}

// There are 156 graphs on six nodes, up to isomorphism.
func TestTheGraphsOnSixNodesGetOneHashEach(t *testing.T) {
	const nodes, graphs = 6, 156
	hashes := map[uint64]bool{}
	for chosen := range 1 << (nodes * (nodes - 1) / 2) {
		var pairs [][3]int64
		for u := range int64(nodes) {
			for v := range u {
				if chosen>>(u*(u-1)/2+v)&1 == 1 {
					pairs = append(pairs, [3]int64{u, v, 1})
				}
			}
		}
		hashes[graph(nodes, pairs).Hash()] = true
	}
	if len(hashes) != graphs {
		t.Errorf("%d hashes", len(hashes))
	}
}

func TestOrderDoesNotCountButValuesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for nodes := 2; nodes < 100; nodes++ {
		var pairs [][3]int64
		for v := range int64(nodes - 1) { // a tree, which has many symmetries
			pairs = append(pairs, [3]int64{v + 1, random.Int64N(v + 1), 1})
		}
		hash, others := graph(nodes, pairs).Hash(), shuffled(nodes, pairs, random)
		if graph(nodes, others).Hash() != hash {
			t.Fatalf("%v and %v differ", pairs, others)
		}
		doubled := graph(nodes, append(others, others[0])).Hash()
		others[0][2]++
		if heavier := graph(nodes, others).Hash(); heavier == hash || heavier != doubled {
			t.Fatalf("%v: a capacity of 2 is not as two edges", others)
		}
	}
}

// Folders store hashes, so this value must never change.
func TestAHashStays(t *testing.T) {
	s := Structure{Nodes: 4, Sets: [][]int{{0, 3}}, Relations: []Relation{
		{Pairs: [][3]int64{{0, 1, 2}, {1, 2, 4}}, Divisor: 2}, {Pairs: [][3]int64{{2, 3, 1}}, Directed: true},
	}}
	if got := s.Hash(); got != 9321717656426865719 {
		t.Error(got)
	}
}
