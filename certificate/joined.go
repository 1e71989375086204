package certificate

// joined is a union-find structure. It holds the parent of each node.
type joined []int32

// apart returns n nodes that are each alone.
func apart(n int) joined {
	nodes := make(joined, n)
	nodes.reset()
	return nodes
}

func (j joined) reset() {
	for v := range j {
		j[v] = int32(v)
	}
}

// find returns the node that stands for v's set.
func (j joined) find(v int32) int32 {
	for j[v] != v {
		j[v] = j[j[v]]
		v = j[v]
	}
	return v
}

// join merges the sets of two nodes, and reports whether they were different.
func (j joined) join(u, v int32) bool {
	u, v = j.find(u), j.find(v)
	j[u] = v
	return u != v
}
