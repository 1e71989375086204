// Package unicodetext decodes text files as editors and spreadsheets save them.
package unicodetext

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns the text in UTF-8, with \n line ends. It goes by a byte order mark, then
// by an XML declaration, and takes what is not UTF-8 for Windows-1252.
func Decode(data []byte) (text string, err error) {
	var from encoding.Encoding
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch declared := declaration(data); {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case declared != "":
		if from, _ = ianaindex.IANA.Encoding(strings.NewReplacer("cp125", "windows-125", "latin-", "latin").Replace(declared)); from == nil {
			return "", fmt.Errorf("line 1: the encoding %q is unknown; convert the file to UTF-8", declared)
		}
	case !utf8.Valid(data):
		from, data = charmap.Windows1252, bytes.TrimPrefix(data, []byte("\ufeff"))
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a")
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text, nil
}

// declaration returns the encoding that an XML file declares, unless that is a Unicode one or ASCII.
func declaration(data []byte) string {
	if !bytes.HasPrefix(data, []byte("<?xml")) {
		return ""
	}
	match := regexp.MustCompile(`^[^>]*encoding\s*=\s*["']([\w.:-]+)`).FindSubmatch(bytes.ToLower(data[:min(len(data), 200)]))
	if match == nil || bytes.HasPrefix(match[1], []byte("utf")) || bytes.HasSuffix(match[1], []byte("ascii")) {
		return ""
	}
	return string(match[1])
}
