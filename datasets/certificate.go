package datasets

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"pliable/certificate"
	"pliable/datasets/internal/network"
	"pliable/datasets/internal/read"
	"pliable/family"
	"pliable/internal/families/kinds"
)

// isCertificate looks at the start of a file, where this program writes the format.
func isCertificate(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var r io.Reader = io.NewSectionReader(file, 0, 1<<20)
	if zipped, err := gzip.NewReader(file); err == nil {
		r = zipped
	}
	start, _ := io.ReadAll(io.LimitReader(r, 200)) // a damaged file is no certificate
	isObject := bytes.HasPrefix(bytes.TrimSpace(start), []byte("{"))
	return isObject && bytes.Contains(start, []byte(`"`+certificate.Format+`"`))
}

// loadCertificate takes the instance of a certificate, without checking its proof.
func loadCertificate(path string, o Options) (*Loaded, error) {
	if o != (Options{Seed: o.Seed, Names: o.Names}) {
		return nil, fmt.Errorf("%s: a certificate holds a whole instance, so k, links, costs and the like cannot be set",
			path)
	}
	c, err := certificate.Read(path)
	if err != nil {
		return nil, err
	}
	l, err := FromCertificate(c)
	return l, inFile(path, err)
}

// FromCertificate returns the instance that a certificate is about.
func FromCertificate(c *certificate.Certificate) (*Loaded, error) {
	from, f := &c.Instance, &c.Instance.Family
	in := &family.Instance{Name: from.Name, Nodes: from.Nodes, CostUnit: from.CostUnit, CapacityUnit: from.CapacityUnit}
	for _, l := range from.Links {
		in.Links = append(in.Links, family.Link{U: int(l[0]), V: int(l[1]), Cost: l[2]})
	}
	for i := 0; i < len(from.Places) && len(from.Places) == len(from.Nodes); i++ {
		in.Places = append(in.Places, family.Place{X: from.Places[i][0], Y: from.Places[i][1]})
	}
	kind := kinds.Named(f.Kind)
	if kind == nil {
		return nil, fmt.Errorf("the certificate has the unknown kind of family %.40q", f.Kind)
	}
	in.Family = kind.Restore(len(in.Nodes), f)
	l := &Loaded{Instance: in, IDs: in.Nodes, LinkModel: "given", CostModel: "given"}
	if c.WGMV != nil {
		l.Ties, l.Order = c.WGMV.Ties, c.WGMV.Order
	}
	unknown := func(link int) bool { return link < 0 || link >= len(in.Links) }
	if in.CostUnit == nil || in.CostUnit.Sign() <= 0 || slices.ContainsFunc(l.Order, unknown) {
		return nil, errors.New("the certificate is damaged")
	}
	return l, in.Validate()
}

// Cover reads a table of links that are named as in a file of links, and returns their
// numbers. Of parallel links it takes the cheapest. names is as in [Options].
func (l *Loaded) Cover(path, names string) (links []int, notes []string, err error) {
	g := &network.Network{Nodes: l.nodes, Index: map[string]int32{}}
	for v, id := range l.IDs {
		g.Index[id] = int32(v)
		if l.nodes == nil {
			g.Nodes = append(g.Nodes, network.Node{ID: id})
		}
	}
	pairs, _, err := read.Pairs(g, path, read.ValueColumn{}, names)
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	cheapest := map[[2]int]int{}
	for i, link := range l.Links {
		ends := [2]int{min(link.U, link.V), max(link.U, link.V)}
		if old, seen := cheapest[ends]; !seen || link.Cost < l.Links[old].Cost {
			cheapest[ends] = i
		}
	}
	for i, p := range pairs {
		link, offered := cheapest[[2]int{int(min(p.U, p.V)), int(max(p.U, p.V))}]
		if !offered {
			return nil, nil, fmt.Errorf("%s: row %d: the instance has no link between %q and %q",
				path, i+1, l.Nodes[p.U], l.Nodes[p.V])
		}
		links = append(links, link)
	}
	return slices.Compact(slices.Sorted(slices.Values(links))), g.Notes, nil
}
