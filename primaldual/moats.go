package primaldual

import (
	"context"
	"slices"

	"pliable/family"
	"pliable/internal/graph/forest"
	"pliable/internal/number/exact"
)

// moats follows the cores of a forest family, which are the active components of J. A link is looked at
// when its component merges into a larger one, which happens O(log n) times, and when its component
// stops or starts being active.
type moats struct {
	*clock
	*duals
	rule       forest.Rule
	components *forest.Components
	of         []moat // by the name of the component
	active     int
	added      [][2]int
}

type moat struct {
	since    exact.Num
	boundary []int32 // the links that leave it, and some that did

	// Its nodes are those of the duals in holds, and the loose ones.
	holds, loose []int
}

func newMoats(rule forest.Rule, time *clock, y *duals) *moats {
	m := &moats{clock: time, duals: y, rule: rule, components: forest.NewComponents(rule), of: make([]moat, rule.Nodes)}
	for v := range m.of {
		m.of[v] = moat{boundary: slices.Clone(m.incident[v]), loose: []int{v}}
		if m.components.Active(v) {
			m.active++
			m.updateRates(v)
		}
	}
	return m
}

func (m *moats) remain() bool { return m.active > 0 }

func (m *moats) anyCore() (core family.Set) {
	chosen := -1
	for v := range m.of {
		component := m.components.Find(v)
		if chosen < 0 && m.components.Active(component) {
			chosen = component
		}
		if component == chosen {
			core = append(core, v)
		}
	}
	return core
}

func (m *moats) add(l family.Link) {
	m.added = append(m.added, [2]int{l.U, l.V})
	larger, smaller := m.components.Find(l.U), m.components.Find(l.V)
	if m.components.Size(larger) < m.components.Size(smaller) {
		larger, smaller = smaller, larger
	}
	wasActive := m.components.Active(larger)
	m.end(larger)
	m.end(smaller)

	m.components.Join(larger, smaller)
	isActive := m.components.Active(larger)
	if isActive {
		m.active++
	}
	if isActive != wasActive {
		m.updateRates(larger)
	}
	m.updateRates(smaller)

	into, from := &m.of[larger], m.of[smaller]
	into.since = m.now
	into.boundary = append(into.boundary, from.boundary...)
	into.holds = append(into.holds, from.holds...)
	into.loose = append(into.loose, from.loose...)
	m.of[smaller] = moat{}
}

// end records the y of a component that is about to merge.
func (m *moats) end(component int) {
	if !m.components.Active(component) {
		return
	}
	m.active--
	at := &m.of[component]
	if value := m.now.Sub(at.since); value.Sign() > 0 {
		slices.Sort(at.loose)
		number := m.record(at.loose, at.holds, value)
		at.holds, at.loose = []int{number}, nil
	}
}

// updateRates sets the rates of the links in a boundary list, and forgets those that no longer leave.
func (m *moats) updateRates(list int) {
	boundary := m.of[list].boundary
	leaving := boundary[:0]
	for _, link := range boundary {
		ends := [2]int{m.components.Find(m.links[link].U), m.components.Find(m.links[link].V)}
		rate := int32(0)
		if ends[0] != ends[1] {
			leaving = append(leaving, link)
			for _, component := range ends {
				if m.components.Active(component) {
					rate++
				}
			}
		}
		m.setRate(link, rate)
	}
	m.of[list].boundary = leaving
}

func (m *moats) reverseDelete(context.Context) []bool { return forest.Prune(m.rule, m.added) }
