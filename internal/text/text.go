// Package text reads text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or
// without a byte-order mark, and with any line ends.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// sniffed is the number of leading bytes from which the encoding is told.
const sniffed = 512

// NewReader returns the text of r as UTF-8 with "\n" for every line end and no byte-order mark.
// Bytes of a legacy code page pass through unchanged; see Legacy.
func NewReader(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	head, err := buffered.Peek(sniffed)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if wide := wideEncoding(head); wide != nil {
		return transform.NewReader(buffered, transform.Chain(wide.NewDecoder(), &lineEnds{})), nil
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")) {
		return nil, errors.New("this is a spreadsheet or an archive, not text; save it as plain text")
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, errors.New("this is a binary file, not text; save it as plain text in UTF-8")
	}
	for bytes.HasPrefix(head, []byte("\ufeff")) {
		head = head[3:]
		_, _ = buffered.Discard(3) // these bytes are buffered
	}
	return transform.NewReader(buffered, &lineEnds{}), nil
}

// Decode returns what NewReader reads from data.
func Decode(data []byte) (string, error) {
	r, err := NewReader(bytes.NewReader(data))
	if err != nil {
		return "", err
	}
	var out strings.Builder
	out.Grow(len(data))
	_, err = io.Copy(&out, r)
	return out.String(), err
}

// Legacy reads s as Windows-1252 if it is not UTF-8, and reports whether it made that guess.
func Legacy(s string) (string, bool) {
	if utf8.ValidString(s) {
		return s, false
	}
	runes := make([]rune, len(s))
	for i := range runes {
		runes[i] = charmap.Windows1252.DecodeByte(s[i])
	}
	return string(runes), true
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or UTF-16 by the zero bytes of its
// ASCII characters. It is nil for anything else.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyZero := func(side int) bool { return 4*zeros[side] > len(head) && 8*zeros[1-side] < zeros[side] }
	switch start := string(head[:min(4, len(head))]); {
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\xff\xfe"), strings.HasPrefix(start, "\xfe\xff"), mostlyZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostlyZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// lineEnds turns CR LF and CR into LF, and drops the end-of-file character of DOS.
type lineEnds struct{ afterReturn bool }

func (t *lineEnds) Reset() { t.afterReturn = false }

func (t *lineEnds) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	for ; read < len(src); read++ {
		if written == len(dst) {
			return written, read, transform.ErrShortDst
		}
		b := src[read]
		skip := b == '\x1a' || b == '\n' && t.afterReturn
		if t.afterReturn = b == '\r'; t.afterReturn {
			b = '\n'
		}
		if !skip {
			dst[written] = b
			written++
		}
	}
	return written, read, nil
}
