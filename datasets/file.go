package datasets

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errTooLarge = errors.New("the content is larger than the limit of 1 GiB")

// readText returns a file's content, unzipped, in UTF-8, with \n line ends.
func readText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("this is a folder, not a file")
	case info.Size() > maxBytes:
		return "", errTooLarge
	}
	data, err := readAll(file, info.Size())
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		data, err = unzip(data)
	}
	if err != nil {
		return "", err
	}
	return decodeText(data)
}

func readAll(r io.Reader, size int64) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(r, maxBytes+1))
	if n > maxBytes {
		return nil, errTooLarge
	}
	return buffer.Bytes(), err
}

// unzip measures the content before it allocates for it.
func unzip(data []byte) ([]byte, error) {
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, maxBytes+1))
	}
	if size > maxBytes {
		return nil, errTooLarge
	}
	if err == nil {
		err = r.Reset(bytes.NewReader(data))
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged: %w", err)
	}
	return readAll(r, size)
}

func decodeText(data []byte) (string, error) {
	var from encoding.Encoding
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("PK\x03\x04"):
		return "", errors.New("this is a zip archive or a spreadsheet; unpack it, or save it as CSV")
	case !utf8.Valid(data):
		from, data = charmap.Windows1252, bytes.TrimPrefix(data, []byte("\ufeff"))
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", errorAt(lineOf(text, at), "a zero byte: this is not a text file")
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text, nil
}

func lineOf(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}

// lines yields each line, trimmed, with its number.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; !yield(number, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// A reader parses one format. capacity is the edge attribute asked for, or "".
type reader func(text, capacity string) (*network, error)

var byExtension = map[string]reader{
	".gml": readGML, ".graphml": readGraphML, ".json": readJSON, ".graph": readMETIS, ".metis": readMETIS,
	".stp": readSTP, ".gr": readSTP, ".csv": readEdgeList, ".tsv": readEdgeList, ".edgelist": readEdgeList, ".edges": readEdgeList,
}

const stpSignature = `(?i)^\s*33D32945|(?m:^\s*SECTION\s+(Graph|Comments?)\s*$)`

var signatures = []struct {
	pattern string
	read    reader
}{
	{`^\s*\{\s*"`, readJSON},
	{`^\s*<(\?xml|graphml|!)`, readGraphML},
	{`^\s*\?SNDlib|(?m:^\s*NODES\s*\()`, readSNDlib},
	{stpSignature, readSTP},
	{`(?i)(?m:^\s*|"\s+)graph\s*\[`, readGML},
}

// bySignature returns the reader of a format that announces itself, or nil.
func bySignature(text string) reader {
	for _, s := range signatures {
		if regexp.MustCompile(s.pattern).MatchString(text[:min(len(text), 4096)]) {
			return s.read
		}
	}
	return nil
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func readNetwork(path, capacity string) (*network, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	return parseNetwork(text, extension(path), capacity)
}

// parseNetwork goes by the extension, and by the content where that does not tell.
func parseNetwork(text, ext, capacity string) (*network, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errorAt(1, "the file is empty")
	}
	read := byExtension[ext]
	if read == nil || ext == ".graph" { // that one is used loosely
		if signed := bySignature(text); signed != nil {
			read = signed
		}
	}
	if read == nil {
		// An edge list is next to never a valid METIS file, in which each edge stands twice.
		if g, err := readMETIS(text, capacity); err == nil && len(g.edges) > 0 {
			g.note("reading the file as METIS; name it .edgelist if it is a list of edges")
			return g, nil
		}
		read = readEdgeList
	}
	g, err := read(text, capacity)
	if err == nil && len(g.nodes) == 0 {
		err = errorAt(1, "the file has no nodes")
	}
	return g, err
}

// impliedFamily returns "" also for a file that cannot be read.
func impliedFamily(path string) string {
	switch ext := extension(path); {
	case ext == ".stp" || ext == ".gr":
		return SteinerForest
	case ext != ".json" && byExtension[ext] != nil:
		return ""
	}
	text, _ := readText(path)
	if regexp.MustCompile(stpSignature).MatchString(text[:min(len(text), 4096)]) {
		return SteinerForest
	}
	if strings.Contains(text, `"sets"`) {
		if keys, _ := topLevelKeys(text); keys["sets"] {
			return Explicit
		}
	}
	return ""
}

// stem is a file's name without its extensions.
func stem(path string) string {
	name := filepath.Base(path)
	for _, ext := range []string{".gz", extension(path), ".graph"} {
		if len(name) > len(ext) && strings.EqualFold(name[len(name)-len(ext):], ext) {
			name = name[:len(name)-len(ext)]
		}
	}
	return name
}

// Files returns the network files in a folder and its subfolders, and the other
// files, such as licences and lists of links, that it passed over.
func Files(folder string) (networks, others []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			more, passed, err := Files(path)
			if err != nil {
				return nil, nil, err
			}
			networks, others = append(networks, more...), append(others, passed...)
		case isNetwork(path):
			networks = append(networks, path)
		default:
			others = append(others, path)
		}
	}
	return networks, others, err
}

func isNetwork(path string) bool {
	words := strings.Split(strings.ToLower(filepath.Base(path)), ".")
	if slices.Contains(words[1:], "links") || slices.Contains([]string{"license", "licence", "readme", "copying", "notice"}, words[0]) {
		return false
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return false
	}
	ext := extension(path)
	if byExtension[ext] != nil {
		return true
	}
	text, err := readText(path)
	if err != nil || bySignature(text) != nil {
		return err == nil
	}
	_, err = parseNetwork(text, ext, "")
	return err == nil && slices.Contains([]string{"", ".txt", ".dat", ".el"}, ext)
}
