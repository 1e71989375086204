package certificate

import (
	"bufio"
	"encoding/json"
	"fmt"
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
	memory int64 // the bytes that may still be set aside
	token  []byte
	keys   map[reflect.Type][]string // of each field, with ",omitempty" if it is optional
}

func (d *decoder) fail(format string, args ...any) {
	panic(abort{fmt.Errorf("line %d: not a certificate: %s", d.line, fmt.Sprintf(format, args...))})
}

func (d *decoder) byte() byte {
	c, err := d.in.ReadByte()
	if err != nil {
		d.fail("it ends early (%v)", err)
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
		d.fail("found %q where %q belongs", found, c)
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
	if d.token = append(d.token, c); len(d.token) > longestText && int64(len(d.token)) > d.raised(longestText) {
		exceeded("the length of a value")
	}
}

func (d *decoder) reserve(bytes int) {
	if d.memory -= int64(bytes); d.memory < 0 {
		exceeded("size")
	}
}

// word reads a number or a literal.
func (d *decoder) word() []byte {
	d.peek()
	d.token = d.token[:0]
	for c := d.byte(); c >= '0' && c <= '9' || c >= 'a' && c <= 'z' || c == '-' || c == '+' || c == '.' || c == 'E'; c = d.byte() {
		d.keep(c)
	}
	_ = d.in.UnreadByte()
	return d.token
}

func (d *decoder) text() (text string) {
	d.expect('"')
	d.token = append(d.token[:0], '"')
	plain := true
	for c := d.byte(); c != '"'; c = d.byte() {
		if d.keep(c); c == '\\' {
			d.keep(d.byte())
		}
		plain = plain && c != '\\' && c >= ' ' && c < utf8.RuneSelf
	}
	if d.spend(5 * len(d.token)); plain {
		return string(d.token[1:])
	}
	if !utf8.Valid(d.token) || json.Unmarshal(append(d.token, '"'), &text) != nil {
		d.fail("a string is not valid JSON in UTF-8")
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
	if !natural(above) || divided && (!natural(below) || below == "0") {
		d.fail(`%.40q is not a fraction such as "7/2", in digits without a leading zero`, text)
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
			d.fail("%.40q is not a whole number from 0 to 2^62 in plain digits", string(d.token))
		}
		v.SetInt(x)
	case reflect.Float64:
		x, err := strconv.ParseFloat(string(d.word()), 64)
		if err != nil || !json.Valid(d.token) {
			d.fail("%.40q is not a number", d.token)
		}
		v.SetFloat(x)
	case reflect.String:
		v.SetString(d.text())
		d.reserve(v.Len())
	case reflect.Pointer:
		d.reserve(int(v.Type().Elem().Size()))
		v.Set(reflect.New(v.Type().Elem()))
		if r, ok := v.Interface().(*big.Rat); ok {
			d.fraction(r)
		} else if d.peek() == 'n' {
			d.fail("a claim is null; leave its key out")
		} else {
			d.value(v.Elem())
		}
	case reflect.Array:
		count := 0
		d.each('[', ']', func() {
			if count++; count > v.Len() {
				d.fail("a tuple has more than its %d numbers", v.Len())
			}
			d.value(v.Index(count - 1))
		})
		if count < v.Len() {
			d.fail("a tuple has fewer than its %d numbers", v.Len())
		}
	case reflect.Slice:
		if d.peek() == 'n' && string(d.word()) == "null" {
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
	default:
		d.object(v)
	}
}

func (d *decoder) object(v reflect.Value) {
	keys := d.keys[v.Type()]
	if keys == nil {
		for field := range v.Type().Fields() {
			keys = append(keys, field.Tag.Get("json"))
		}
		d.keys[v.Type()] = keys
	}
	var seen uint64
	d.each('{', '}', func() {
		key := d.text()
		at := slices.IndexFunc(keys, func(known string) bool { return strings.TrimSuffix(known, ",omitempty") == key })
		if at < 0 {
			d.fail("the key %.40q is unknown here; keys are in lower case", key)
		} else if seen>>at&1 == 1 {
			d.fail("the key %q is repeated", key)
		}
		seen |= 1 << at
		d.expect(':')
		d.value(v.Field(at))
	})
	for at, key := range keys {
		if seen>>at&1 == 0 && !strings.Contains(key, ",") && v.Field(at).Kind() != reflect.Slice {
			d.fail("the key %q is missing", key)
		}
	}
}
