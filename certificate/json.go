package certificate

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A decoder reads the part of JSON that all parsers read alike. Go's own takes a
// key in any case, lets a repeated key win, pads a short tuple, and reads "010/1" as 8.
type decoder struct {
	*budget
	in     *bufio.Reader
	line   int
	depth  int   // of the objects that are open
	memory int64 // the bytes that may still be set aside
	token  []byte
	keys   map[reflect.Type][]string // of each field, with ",omitempty" if it is optional
}

func newDecoder(data []byte, b *budget) *decoder {
	var r io.Reader = bytes.NewReader(data)
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		zipped, err := gzip.NewReader(r)
		if err != nil {
			refuse("its gzip header is damaged (%v)", err)
		}
		r = zipped
	}
	return &decoder{
		budget: b,
		in:     bufio.NewReader(r),
		line:   1,
		memory: b.raised(baseMemory + memoryPerByte*int64(len(data))),
		keys:   map[reflect.Type][]string{},
	}
}

// document reads the certificate and the end of the file.
func (d *decoder) document(c *Certificate) {
	const mostSpace = 1 << 16
	d.value(reflect.ValueOf(c).Elem())
	rest, err := io.ReadAll(io.LimitReader(d.in, mostSpace))
	if err != nil || len(rest) == mostSpace || len(bytes.Trim(rest, " \t\r\n")) > 0 {
		refuse("the file is damaged after the certificate's end")
	}
}

func (d *decoder) refuse(format string, args ...any) {
	refuse("line %d: not a certificate: %s", d.line, fmt.Sprintf(format, args...))
}

func (d *decoder) byte() byte {
	c, err := d.in.ReadByte()
	if err != nil {
		d.refuse("it ends early (%v)", err)
	}
	return c
}

// peek returns the next byte that is not white space.
func (d *decoder) peek() byte {
	for {
		d.spend(10)
		switch c := d.byte(); c {
		case '\n':
			d.line++
		case ' ', '\t', '\r':
		default:
			_ = d.in.UnreadByte() // it has just been read
			return c
		}
	}
}

func (d *decoder) expect(c byte) {
	if found := d.peek(); found != c {
		d.refuse("found %q where %q belongs", found, c)
	}
	d.byte()
}

// each reads a list of items, with commas, between two brackets.
func (d *decoder) each(open, end byte, item func()) {
	d.expect(open)
	for first := true; d.peek() != end; first = false {
		if !first {
			d.expect(',')
		}
		item()
	}
	d.byte()
}

func (d *decoder) keep(c byte) {
	d.token = append(d.token, c)
	if len(d.token) > longestText && int64(len(d.token)) > d.raised(longestText) {
		exceeded("the length of a value")
	}
}

func (d *decoder) reserve(bytes int) {
	d.memory -= int64(bytes)
	if d.memory < 0 {
		exceeded("size")
	}
}

// word reads a number or a literal.
func (d *decoder) word() []byte {
	d.peek()
	d.token = d.token[:0]
	for c := d.byte(); inWord(c); c = d.byte() {
		d.keep(c)
	}
	_ = d.in.UnreadByte()
	return d.token
}

func inWord(c byte) bool {
	return c >= '0' && c <= '9' || c >= 'a' && c <= 'z' || c == '-' || c == '+' || c == '.' || c == 'E'
}

func (d *decoder) text() (text string) {
	d.expect('"')
	d.token = append(d.token[:0], '"')
	plain := true
	for c := d.byte(); c != '"'; c = d.byte() {
		d.keep(c)
		if c == '\\' {
			d.keep(d.byte())
		}
		plain = plain && c != '\\' && c >= ' ' && c < utf8.RuneSelf
	}
	d.spend(5 * len(d.token))
	if plain {
		return string(d.token[1:])
	}
	if !utf8.Valid(d.token) || json.Unmarshal(append(d.token, '"'), &text) != nil {
		d.refuse("a string is not valid JSON in UTF-8")
	}
	return text
}

// natural reports whether text is digits without a leading zero.
func natural(text string) bool {
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return text == "0" || text != "" && text[0] != '0'
}

func (d *decoder) fraction(r *big.Rat) {
	text := d.text()
	above, below, divided := strings.Cut(text, "/")
	if !divided {
		below = "1"
	}
	if !natural(above) || !natural(below) || below == "0" {
		d.refuse(`%.40q is not a fraction such as "7/2", in digits without a leading zero`, text)
	}
	d.reserve(len(text))
	d.spend(len(text) * len(text) / 32)
	r.SetString(text)
}

func (d *decoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Int, reflect.Int64:
		word := string(d.word())
		x, err := strconv.ParseInt(word, 10, 64)
		if err != nil || !natural(word) {
			d.refuse("%.40q is not a whole number from 0 to 2^62 in plain digits", d.token)
		}
		v.SetInt(x)
	case reflect.Float64:
		x, err := strconv.ParseFloat(string(d.word()), 64)
		if err != nil || !json.Valid(d.token) {
			d.refuse("%.40q is not a number", d.token)
		}
		v.SetFloat(x)
	case reflect.String:
		v.SetString(d.text())
		d.reserve(v.Len())
	case reflect.Pointer:
		d.pointer(v)
	case reflect.Array:
		d.tuple(v)
	case reflect.Slice:
		d.list(v)
	default:
		d.object(v)
	}
}

// pointer reads a fraction or an optional claim.
func (d *decoder) pointer(v reflect.Value) {
	d.reserve(int(v.Type().Elem().Size()))
	v.Set(reflect.New(v.Type().Elem()))
	if r, ok := v.Interface().(*big.Rat); ok {
		d.fraction(r)
		return
	}
	if d.peek() == 'n' {
		d.refuse("a claim is null; leave its key out")
	}
	d.value(v.Elem())
}

func (d *decoder) tuple(v reflect.Value) {
	count := 0
	d.each('[', ']', func() {
		if count == v.Len() {
			d.refuse("a tuple has more than its %d numbers", v.Len())
		}
		d.value(v.Index(count))
		count++
	})
	if count < v.Len() {
		d.refuse("a tuple has fewer than its %d numbers", v.Len())
	}
}

func (d *decoder) list(v reflect.Value) {
	if d.peek() == 'n' {
		if string(d.word()) != "null" {
			d.refuse("%.40q is neither a list nor null", d.token)
		}
		return
	}
	size := int(v.Type().Elem().Size())
	d.each('[', ']', func() {
		d.reserve(size)
		if v.Len() == v.Cap() {
			v.Grow(1 + v.Len())
		}
		v.SetLen(v.Len() + 1)
		d.value(v.Index(v.Len() - 1))
	})
}

func (d *decoder) object(v reflect.Value) {
	keys := d.keys[v.Type()]
	if keys == nil {
		for field := range v.Type().Fields() {
			keys = append(keys, field.Tag.Get("json"))
		}
		d.keys[v.Type()] = keys
	}
	const deepest = 8 // that of an inequality in a lemma in a minor is 6
	d.depth++
	defer func() { d.depth-- }()
	if d.depth > deepest {
		d.refuse("objects are nested more than %d deep", deepest)
	}
	var seen uint64
	d.each('{', '}', func() {
		key := d.text()
		at := slices.IndexFunc(keys, func(known string) bool { return strings.TrimSuffix(known, ",omitempty") == key })
		if at < 0 {
			d.refuse("the key %.40q is unknown here; keys are in lower case", key)
		}
		if seen>>at&1 == 1 {
			d.refuse("the key %q is repeated", key)
		}
		seen |= 1 << at
		d.expect(':')
		d.value(v.Field(at))
	})
	for at, key := range keys {
		optional := strings.Contains(key, ",") || v.Field(at).Kind() == reflect.Slice
		if seen>>at&1 == 0 && !optional {
			d.refuse("the key %q is missing", key)
		}
	}
}
