package read

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// An element is an XML element that has been opened.
type element struct {
	name string
	line int
	tag  attributes
	data attributes // what its children have said of it
	text []byte
}

// longestText is the number of bytes after which an element takes no more text.
const longestText = 1 << 16

// walkXML calls start and end with the open elements, the innermost last.
func walkXML(text string, start, end func(open []*element) error) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	var open []*element
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return network.ErrorAt(syntax.Line, "%s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return network.ErrorAt(line, "%v", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{name: t.Name.Local, line: line, tag: attributes{}}
			for _, a := range t.Attr {
				e.tag[a.Name.Local] = a.Value
			}
			open = append(open, e)
			if len(open) > network.MaxDepth {
				return network.ErrorAt(line, "elements are nested deeper than the limit of %d", network.MaxDepth)
			}
			err = start(open)
		case xml.EndElement:
			err = end(open)
			open = open[:len(open)-1]
		case xml.CharData:
			if n := len(open); n > 0 && len(open[n-1].text) < longestText {
				open[n-1].text = append(open[n-1].text, t...)
			}
		}
		if err != nil {
			return err
		}
	}
}

func (e *element) content() string { return strings.TrimSpace(string(e.text)) }

// owner returns the innermost of the open elements that collects data, or nil.
func owner(open []*element) *element {
	for _, e := range slices.Backward(open) {
		if e.data != nil {
			return e
		}
	}
	return nil
}
