package presolve

import (
	"context"
	"slices"

	"pliable/family"
	"pliable/internal/graph/bittable"
	"pliable/internal/graph/disjoint"
	"pliable/lp/internal/relax"
)

// Three rules of set covering are repeated on the listed rows:
//
//   - A link that is alone in a row is forced, and the rows that it covers are done.
//   - A link is dropped if one that costs no more covers all its rows. That one is its stand-in.
//   - A row is dropped if it holds all the links of another.
//
// Call the forcing rows and those that are left the kept rows. A link's last stand-in covers every kept row
// that the link covers, so the link is of use to one part at most. And links that were not dropped cover all
// rows if they cover the kept ones. Both facts hold for a fractional x too.

// A matrix is the rows of (P) that are left, and the links that are.
type matrix struct {
	in     *family.Instance
	sets   []family.Set
	bits   *bittable.Table
	rows   side    // each with its links
	links  side    // each with its rows
	better []int32 // of each link: its stand-in, or the link itself
	forced []Forced
	work   int // the steps that are left
}

// A side is the rows of a matrix, or its columns.
type side struct {
	entries  [][]int32
	gone     []bool
	left     int // the lines that are not gone
	tidiedAt int // the lines that the other side had left when the entries were last tidied
	// A line's signature has a bit for each entry, by its number modulo 64. A subset of it has no other bits.
	signature []uint64
}

func newSide(entries [][]int32) side {
	lines := len(entries)
	return side{entries: entries, gone: make([]bool, lines), left: lines, tidiedAt: -1, signature: make([]uint64, lines)}
}

// newMatrix returns nil unless the sets are complete, and the matrix is sparse enough for the rules to gain anything.
func newMatrix(ctx context.Context, in *family.Instance, known relax.Listing) *matrix {
	const entriesPerLink, stepsPerEntry = 25, 200
	sets := known.Deciding(ctx, in)
	if sets == nil {
		return nil
	}
	m := &matrix{in: in, sets: sets, bits: bittable.New(len(in.Nodes), sets), better: make([]int32, len(in.Links))}
	sizes, all, total := make([]int, len(in.Links)), m.bits.All(nil), 0
	for e, l := range in.Links {
		sizes[e] = m.bits.CountCovered(all, l.U, l.V)
		total += sizes[e]
		if total > entriesPerLink*len(in.Links) {
			return nil
		}
	}
	rowsOf, block := make([][]int32, len(in.Links)), make([]int32, total)
	for e, l := range in.Links {
		rowsOf[e] = m.bits.AppendCovered(block[:0:sizes[e]], l.U, l.V, 0)
		block = block[sizes[e]:]
		m.better[e] = int32(e)
	}
	m.links, m.rows = newSide(rowsOf), newSide(transposed(rowsOf, len(sets), total))
	m.work = stepsPerEntry * total
	return m
}

func transposed(lines [][]int32, count, total int) [][]int32 {
	sizes := make([]int, count)
	for _, line := range lines {
		for _, j := range line {
			sizes[j]++
		}
	}
	others, block := make([][]int32, count), make([]int32, total)
	for j, size := range sizes {
		others[j], block = block[:0:size], block[size:]
	}
	for i, line := range lines {
		for _, j := range line {
			others[j] = append(others[j], int32(i))
		}
	}
	return others
}

// reduce applies the rules until a round removes next to nothing, or the work is used up.
func (m *matrix) reduce(ctx context.Context) {
	const leastRemoved = 0.02 // of the lines, in a round
	m.tidy(&m.links, &m.rows)
	for m.work > 0 && ctx.Err() == nil {
		before := m.rows.left + m.links.left
		m.dropLinks()
		m.tidy(&m.rows, &m.links)
		m.force() // the other rows have none of the forced links, and so stay tidy
		m.tidy(&m.links, &m.rows)
		m.dropRows()
		m.tidy(&m.links, &m.rows)
		if removed := before - m.rows.left - m.links.left; float64(removed) <= leastRemoved*float64(before) {
			return
		}
	}
}

// tidy takes the lines that are gone from one side out of the entries of the other.
func (m *matrix) tidy(own, other *side) {
	if own.tidiedAt == other.left {
		return
	}
	own.tidiedAt = other.left
	for i, entries := range own.entries {
		if own.gone[i] {
			continue
		}
		m.work -= len(entries)
		kept, signature := entries[:0], uint64(0)
		for _, j := range entries {
			if !other.gone[j] {
				kept = append(kept, j)
				signature |= 1 << (uint32(j) % 64)
			}
		}
		own.entries[i], own.signature[i] = kept, signature
	}
}

func (s *side) remove(line int32) {
	if !s.gone[line] {
		s.gone[line] = true
		s.left--
	}
}

func (m *matrix) covers(link, row int32) bool {
	l := &m.in.Links[link]
	return m.bits.Covers(l.U, l.V, int(row))
}

// shortest returns the entries of the shortest of some lines.
func (s *side) shortest(lines []int32) []int32 {
	return s.entries[slices.MinFunc(lines, func(a, b int32) int { return len(s.entries[a]) - len(s.entries[b]) })]
}

// mayHold reports false if a line is seen at once not to have all the entries of another.
func (s *side) mayHold(line, other int32) bool {
	return s.signature[other]&^s.signature[line] == 0 && line != other && !s.gone[line]
}

func (m *matrix) force() {
	for row, links := range m.rows.entries {
		if m.rows.gone[row] || len(links) != 1 {
			continue
		}
		m.forced = append(m.forced, Forced{Link: int(links[0]), Set: m.sets[row]})
		m.links.remove(links[0])
		for _, covered := range m.links.entries[links[0]] {
			m.rows.remove(covered)
		}
	}
}

// dropLinks looks for a link's stand-in among the links of its shortest row.
func (m *matrix) dropLinks() {
	for e := int32(0); int(e) < len(m.links.entries) && m.work > 0; e++ {
		rows := m.links.entries[e]
		if m.links.gone[e] || len(rows) == 0 {
			m.links.remove(e)
			continue
		}
		rivals := m.rows.shortest(rows)
		m.work -= len(rivals)
		for _, f := range rivals {
			if !m.links.mayHold(f, e) || m.in.Links[f].Cost > m.in.Links[e].Cost {
				continue
			}
			if !slices.ContainsFunc(rows, func(row int32) bool { return !m.covers(f, row) }) {
				m.links.remove(e)
				m.better[e] = f
				break
			}
		}
	}
}

// dropRows looks for the rows that hold a row among those of its shortest link.
func (m *matrix) dropRows() {
	for row := int32(0); int(row) < len(m.rows.entries) && m.work > 0; row++ {
		if m.rows.gone[row] {
			continue
		}
		links := m.rows.entries[row]
		rivals := m.links.shortest(links)
		m.work -= len(rivals)
		for _, other := range rivals {
			if m.rows.mayHold(other, row) && !slices.ContainsFunc(links, func(e int32) bool { return !m.covers(e, other) }) {
				m.rows.remove(other)
			}
		}
	}
}

// standIn follows a link's stand-ins to the last.
func (m *matrix) standIn(link int) int {
	for int(m.better[link]) != link {
		m.better[link] = m.better[m.better[link]]
		link = int(m.better[link])
	}
	return link
}

// parts returns the rows that are left, in the groups that share no link.
func (m *matrix) parts() [][]family.Set {
	joined := disjoint.New(len(m.sets))
	for e, rows := range m.links.entries {
		for i := 1; i < len(rows) && !m.links.gone[e]; i++ {
			joined.Union(int(rows[i]), int(rows[0]))
		}
	}
	parts := make([][]family.Set, len(m.sets))
	for row, set := range m.sets {
		if !m.rows.gone[row] {
			parts[joined.Find(row)] = append(parts[joined.Find(row)], set)
		}
	}
	return slices.DeleteFunc(parts, func(part []family.Set) bool { return part == nil })
}
