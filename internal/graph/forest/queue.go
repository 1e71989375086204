package forest

// An Arc leads along a link to its other end.
type Arc struct{ To, Link int32 }

// A Queued node waits at a distance.
type Queued[Distance int64 | float64] struct {
	Distance Distance
	Node     int32
}

// A Queue is a binary heap for Dijkstra's method, with the nearest node first.
// That of container/heap would allocate at each push.
type Queue[Distance int64 | float64] []Queued[Distance]

// Push enters a node.
func (q *Queue[Distance]) Push(node int32, distance Distance) {
	item := Queued[Distance]{Distance: distance, Node: node}
	*q = append(*q, item)
	items, at := *q, len(*q)-1
	for ; at > 0 && distance < items[(at-1)/2].Distance; at = (at - 1) / 2 {
		items[at] = items[(at-1)/2]
	}
	items[at] = item
}

// Pop removes the nearest node.
func (q *Queue[Distance]) Pop() (node int32, distance Distance) {
	items, size := *q, len(*q)-1
	first, last, at := items[0], items[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && items[child+1].Distance < items[child].Distance {
			child++
		}
		if items[child].Distance >= last.Distance {
			break
		}
		items[at] = items[child]
		at = child
	}
	items[at] = last
	*q = items[:size]
	return first.Node, first.Distance
}
