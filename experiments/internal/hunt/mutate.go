package hunt

import (
	"math/rand/v2"
	"slices"
)

// A mutation changes a copy of a pattern. The levels may get out of order.
type mutation struct {
	pattern
	*rand.Rand
	donors []pattern
}

// changes are drawn with equal chances, so one that is listed twice is twice as likely.
var changes = []func(m *mutation, level int){
	(*mutation).addLeaf, (*mutation).wrap, (*mutation).wrap, (*mutation).addNode,
	(*mutation).moveEnd, (*mutation).moveEnd, (*mutation).moveEnd, (*mutation).threadCore,
	(*mutation).changeCore, (*mutation).duplicate, (*mutation).graft, (*mutation).rehang,
	(*mutation).cutOff, (*mutation).unwrap, (*mutation).dropNode, (*mutation).dropNode,
}

// mostCores lets two patterns fit one coreSet.
const mostCores = 31

const mostChanges = 3

// mutate returns p after one or more random changes.
func (p pattern) mutate(random *rand.Rand, donors []pattern) pattern {
	m := &mutation{append(make(pattern, 0, len(p)+spareLevels), p...), random, donors}
	i := 1 + m.IntN(len(p)-1)
	for range 1 + m.IntN(mostChanges) {
		changes[m.IntN(len(changes))](m, i)
		m.pattern = m.tidy()
		if len(m.pattern) < 2 || m.cores() > mostCores {
			return p
		}
		i = max(1, min(len(m.pattern)-1, i+m.IntN(3)-1)) // changes that belong together are near each other
	}
	return m.pattern
}

// nearby returns a core of level i, its parent or a child, or none.
func (m *mutation) nearby(i int) int {
	cores := coreSet(1 << noCore)
	for j, l := range m.pattern {
		if j == i || j == m.pattern[i].Parent || l.Parent == i {
			cores |= l.Cores
		}
	}
	return cores.pick(m.Rand)
}

// selfOrParent lets a change reach level 0 too.
func (m *mutation) selfOrParent(i int) int {
	if m.IntN(3) == 0 {
		return m.pattern[i].Parent
	}
	return i
}

func (m *mutation) addLeaf(i int) {
	i = m.selfOrParent(i)
	m.pattern = append(m.pattern, level{Parent: i, Low: m.cores() + 1, High: m.nearby(i)})
}

// wrap puts a new witness set around level i, and perhaps around its siblings.
func (m *mutation) wrap(i int) {
	outer := level{Parent: m.pattern[i].Parent, Low: m.nearby(i), High: m.pattern[i].High}
	if m.IntN(2) == 0 {
		m.pattern[i].High = m.nearby(i)
	}
	siblings := m.IntN(4) == 0
	for j := 1; j < len(m.pattern); j++ {
		if j == i || siblings && m.pattern[j].Parent == outer.Parent {
			m.pattern[j].Parent = len(m.pattern)
		}
	}
	m.pattern = append(m.pattern, outer)
}

// unwrap removes a witness set and keeps what is inside.
func (m *mutation) unwrap(i int) {
	gone := m.pattern[i]
	for j := range m.pattern {
		if l := &m.pattern[j]; l.Parent == i {
			l.Parent, l.High = gone.Parent, gone.High
		}
	}
	m.cutOff(i)
}

// cutOff leaves the subtree of level i without a parent, so that tidy drops it.
func (m *mutation) cutOff(i int) { m.pattern[i].Parent = -1 }

func (m *mutation) addNode(i int) {
	i = m.selfOrParent(i)
	m.pattern[i].Cores |= 1 << m.nearby(i)
}

func (m *mutation) dropNode(i int) {
	i = m.selfOrParent(i)
	cores := m.pattern[i].Cores
	m.merge(i, cores.pick(m.Rand), cores.pick(m.Rand))
}

// changeCore moves a node of level i into a nearby core.
func (m *mutation) changeCore(i int) {
	cores := m.pattern[i].Cores
	m.merge(i, cores.pick(m.Rand), m.nearby(i))
}

// merge replaces a node of level i by another, at the ends of links too.
func (p pattern) merge(i, core, into int) {
	if isHub := i == 0 && core == noCore; isHub {
		return
	}
	p[i].Cores = p[i].Cores.without(core).with(into)
	for j := 1; j < len(p); j++ {
		if j == i && p[j].Low == core {
			p[j].Low = into
		} else if p[j].Parent == i && p[j].High == core {
			p[j].High = into
		}
	}
}

func (m *mutation) moveEnd(i int) {
	if l := &m.pattern[i]; m.IntN(2) == 0 {
		l.Low = m.nearby(i)
	} else {
		l.High = m.nearby(l.Parent)
	}
}

// threadCore adds a core that runs from level i some way up.
func (m *mutation) threadCore(i int) {
	core := m.cores() + 1
	for range 2 + m.IntN(2) {
		if l := &m.pattern[i]; m.IntN(2) == 0 {
			l.Cores |= 1 << core
		} else {
			m.merge(i, l.Cores.pick(m.Rand), core)
		}
		i = m.pattern[i].Parent
	}
}

// rehang gives level i a random parent.
func (m *mutation) rehang(i int) {
	m.pattern[i].Parent = m.IntN(len(m.pattern)) // below itself, it is cut off
	m.pattern[i].High = m.nearby(m.pattern[i].Parent)
}

// duplicate copies the subtree of level i. The copy shares the cores that reach outside.
func (m *mutation) duplicate(i int) {
	end, fresh := m.end(i), m.cores()
	outside := m.pattern[:i].used() | m.pattern[end:].used()
	m.attach(m.pattern[i:end], i, m.pattern[i].Parent, m.pattern[i].High, func(c int) int {
		if outside.has(c) {
			return c
		}
		return fresh + c
	})
}

// graft hangs a subtree of a donor, or a whole one, below a level.
func (m *mutation) graft(i int) {
	donor := m.pattern
	if pick := m.IntN(len(m.donors) + 1); pick < len(m.donors) {
		donor = m.donors[pick]
	}
	i = m.selfOrParent(i)
	top, fresh, shared := m.IntN(len(donor)), m.cores(), m.nearby(i)
	above := donor[donor[top].Parent].Cores
	m.attach(donor[top:donor.end(top)], top, i, m.nearby(i), func(c int) int {
		if top > 0 && above.has(c) && shared != noCore {
			return shared
		}
		return fresh + c
	})
}

// end returns the first level after the subtree of level i.
func (p pattern) end(i int) int {
	end := i + 1
	for end < len(p) && p[end].Parent >= i {
		end++
	}
	return end
}

// attach appends a copy of a subtree, whose levels were numbered from first.
func (m *mutation) attach(subtree pattern, first, parent, high int, rename func(core int) int) {
	top := len(m.pattern)
	named := func(c int) int {
		if c == noCore {
			return noCore
		}
		return rename(c)
	}
	for _, l := range subtree {
		var cores coreSet
		for c := range l.Cores.all {
			cores |= 1 << named(c)
		}
		m.pattern = append(m.pattern, level{l.Parent - first + top, cores, named(l.Low), named(l.High)})
	}
	m.pattern[top].Parent, m.pattern[top].High = parent, high
}

// smaller returns the patterns that lack one subtree, witness set or node of p.
func (p pattern) smaller() []pattern {
	var all []pattern
	try := func(change func(m *mutation)) {
		m := &mutation{pattern: slices.Clone(p)}
		change(m)
		all = append(all, m.tidy())
	}
	for i, l := range p {
		if i > 0 {
			try(func(m *mutation) { m.cutOff(i) })
			try(func(m *mutation) { m.unwrap(i) })
		}
		for core := range l.Cores.all {
			for into := range l.Cores.all {
				if core != into {
					try(func(m *mutation) { m.merge(i, core, into) })
				}
			}
		}
	}
	return all
}
