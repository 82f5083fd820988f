package csvcolumn

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/sample"
)

func values(s *sample.Sample) string {
	var all []string
	for i := range s.Len() {
		all = append(all, s.Value(i).String())
	}
	return strings.Join(all, " ") + " mean " + s.Mean.String()
}

func wide(s string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

type file struct {
	text string
	Options
}

var (
	named  = Options{Column: "time"}
	second = Options{Column: "2"}
)

// saved holds the times 3.1, 8, 4.75 and 1234.5 in many forms.
var saved = map[string]file{
	"bare":                  {"3.1\n8\n4.75\n1234.5", Options{}},
	"header":                {"time\n3.1\n8\n4.75\n1234.5\n", named},
	"header, no column":     {"Service time (s)\n3.1\n8\n4.75\n1234.5\n", Options{}},
	"header with a space":   {"Service time\n3.1\n8\n4.75\n1234.5\n", Options{Column: "service_time"}},
	"two columns":           {"id,time\n1,3.1\n2,8\n3,4.75\n4,1234.5\n", named},
	"by number":             {"id,time\n1,3.1\n2,8\n3,4.75\n4,1234.5\n", second},
	"no header":             {"1,3.1\n2,8\n3,4.75\n4,1234.5\n", second},
	"title":                 {"Times, March 2024\n\nid,Time ,who\n1,3.1,a\n2,8,\"b, c\"\n3,4.75,\n4,1234.5,d\n", named},
	"title, by number":      {"Report,2024\nid,time,who\n1,3.1,a\n2,8,b\n3,4.75,c\n4,1234.5,d\n", second},
	"title of one column":   {"Times, March 2024\ntime\n3.1\n8\n4.75\n1234.5\n", named},
	"title is the heading":  {"time\nid,time\n1,3.1\n2,8\n3,4.75\n4,1234.5\n", named},
	"mark and CRLF":         {"\ufefftime\r\n3.1\r\n8\r\n4.75\r\n1234.5\r\n\x1a", named},
	"UTF-16 and tabs":       {wide("\ufeffid\ttime\r\n\t3.1\r\n2\t8\r\n3\t4.75\r\n4\t1234.5\r\n"), named},
	"Windows-1252":          {"id;dur\xe9e\n1;3,1\n2;8\n3;4,75\n4;1\xa0234,5\n", Options{Column: "durée"}},
	"semicolons":            {"id;time\n1;3,1\n2;8\n3;4,75\n4;1.234,5\n", named},
	"declared delimiter":    {"sep=;\nid;time\n1;3.1\n2;8\n3;4.75\n4;1'234.5\n", second},
	"commas in one column":  {"time\n3,1\n8\n4,75\n1234,5\n", named},
	"commas, bare":          {"3,1\n8\n4,75\n1234,5\n", Options{}},
	"commas, declared":      {"3,100\n8,000\n4,750\n1234,500\n", Options{Decimal: ','}},
	"quoted commas":         {"id,time\n1,\"3,1\"\n2,\"8\"\n3, \"4,75\"\n4,\"1234,5\"\n", named},
	"quoted thousands":      {"time\n3.1\n8\n4.75\n\"1,234.5\"\n", named},
	"blank rows":            {"\n,,\nid,time,\n\n1,3.1,\n,,\n2,8,\n  \n3,4.75,\n4,1234.5,\n\n", named},
	"empty first column":    {",time\n,3.1\n,8\n,4.75\n,1234.5\n", Options{}},
	"numpy":                 {"# id time\n1.0e+00 3.100000000000000000e+00\n2 8.000000000000000000e+00\n3   4.75\n4 1.2345E3\n", named},
	"Markdown fence":        {"```csv\nid,time\n1,3.1\n2,8\n3,4.75\n4,1234.5\n```\n", named},
	"fence, one column":     {"```\n3.1\n8\n4.75\n1234.5\n```\n", Options{}},
	"comments":              {"# measured by hand\n3.1\n8\n# after lunch\n+4.75\n01234.50\n", Options{}},
	"a cell of three lines": {"note,time\n\"a\n\nb\",3.1\nc,8\nd,4.75\ne,1234.5\n", named},
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, f := range saved {
		s, _, err := Read(strings.NewReader(f.text), f.Options)
		if assert.NoError(t, err, name) {
			assert.Equal(t, "3.1 4.75 8 1234.5 mean 312.5875", values(s), name)
		}
	}
}

func TestTextAboveUnnamedDataGetsANote(t *testing.T) {
	for f, want := range map[file]string{
		{"oops\n1\n2\n", Options{}}:              `^row 1: "oops" was taken for a heading`,
		{"# by hand\n\noops\n1\n2\n", Options{}}: `^row 3: "oops" was taken for a heading`,
		{"ann,oops\nbob,1.5\n", second}:          `^row 1: "oops" was taken for a heading`,
		{"time\noops\n1\n2\n", Options{}}:        "^the rows above row 3 ",
		{"time\n1\n2\n", named}:                  "^$",
		{"# by hand\n1\n2\n", Options{}}:         "^$",
	} {
		_, notes, err := Read(strings.NewReader(f.text), f.Options)
		require.NoError(t, err, f.text)
		assert.Regexp(t, want, strings.Join(notes, "\n"), f.text)
	}
}

func TestValuesStayExact(t *testing.T) {
	for f, want := range map[file]string{
		{"0\n0.0\n9999999999999999999\n1\n", Options{}}:                "0 1 9999999999999999999 mean 2500000000000000000",
		{"0.1000000000000000000000002\n0.1\n", Options{}}:              "0.1 0.1000000000000000000000002 mean 0.1000000000000000000000001",
		{"time\n\"1,500\"\n500\n", Options{Column: "1", Decimal: '.'}}: "500 1500 mean 1000",
		{"id,time\n1,30\n2,50\n", named}:                               "30 50 mean 40",
		{"1,30\n2,50\n", second}:                                       "30 50 mean 40",
		{"1,30\n2,50\n", Options{Column: "1", Decimal: '.'}}:           "1 2 mean 1.5",
		{"time\n1,30\n2,50\n", named}:                                  "1.3 2.5 mean 1.9",
	} {
		s, _, err := Read(strings.NewReader(f.text), f.Options)
		if assert.NoError(t, err, f.text) {
			assert.Equal(t, want, values(s), f.text)
		}
	}
}

var refused = map[file]string{
	{"", Options{}}:                                           "the file is empty",
	{"time\n", named}:                                         "no numbers follow",
	{"PK\x03\x04", named}:                                     "spreadsheet",
	{"time\n1\n\n2\nabc\n", named}:                            `row 5: the cell "abc" is not a number`,
	{"time\noops\n2\n3\n", named}:                             "row 2: ",
	{"n/a\n2\n3\n", Options{}}:                                "row 1: ",
	{"time\n3.1x\n2\n3\n", Options{}}:                         "row 2: ",
	{"time\nabout 3.1\n2\n", Options{}}:                       "row 2: ",
	{"day,time\nMon,\nTue,2.5\n", second}:                     "row 2: the cell in column 2 is empty",
	{"at,time\n10:01,oops\n10:02,2.5\n", second}:              "row 2: ",
	{"time\n1\n−2\n", named}:                                  "row 3: the cell \"−2\" is negative",
	{"time\n1\n1e999\n", named}:                               "limit",
	{"id,time\n1,2.5\n2,\n3,4.5\n", named}:                    "row 3: the cell in column 2 is empty",
	{"id,time\n1,2\n2,4\nTotal,6\n", named}:                   "row 4: this row is labelled",
	{"id,time\n1,2.5\n", Options{Column: "tmie"}}:             `did you mean "time"?`,
	{"1,2.5\n", named}:                                        "no header",
	{"time,time\n1,2.5\n", named}:                             "2 columns are headed",
	{"id,time\n1,2.5\n", Options{}}:                           "several columns",
	{"id,time\n1,2.5\n", Options{Column: "3"}}:                "no column 3",
	{"3,1\n4,7\n", Options{}}:                                 "decimal comma",
	{"3,1\n4,7\n", Options{Column: "1"}}:                      "decimal comma",
	{"id,time\n1,3,1\n2,4,7\n", named}:                        "row 2: this row has 3 cells",
	{"1,3,1\n2,8\n", second}:                                  "row 2: this row has 2 cells",
	{"id;time\n1;1,234\n2;987\n", named}:                      "row 2: the cell \"1,234\" is ambiguous",
	{"id;time\n1;1.234\n2;987\n", named}:                      "ambiguous",
	{"id;time\n1;1.5\n2;2,5\n", named}:                        "row 3: decimal points and decimal commas are mixed",
	{"time\n1.5\n2.5\n3,5\n", named}:                          "row 4: ",
	{"a,time\n\"x,1\n" + strings.Repeat("y,2\n", 50), named}:  "row 2: a quote opens here",
	{"a,time\nx,1\ny\" z,2\n\"q,3\nr,4\ns\",5\nt,6\n", named}: "row 4: a quote opens here",
}

func TestAmbiguousFilesAndBadCellsAreRefused(t *testing.T) {
	for f, want := range refused {
		_, _, err := Read(strings.NewReader(f.text), f.Options)
		assert.ErrorContains(t, err, want, f.text)
	}
	_, _, err := Read(strings.NewReader("1\n"+strings.Repeat("7", 2*maxRowBytes)), Options{})
	assert.ErrorContains(t, err, "limit")
}

func TestABadCellFarDownHasItsRow(t *testing.T) {
	_, _, err := Read(strings.NewReader("time\n"+strings.Repeat("1.25\n", 50_000)+"?\n"), named)
	assert.ErrorContains(t, err, "row 50002: ")
}

func FuzzRead(f *testing.F) {
	for _, x := range slices.Concat(slices.Collect(maps.Values(saved)), slices.Collect(maps.Keys(refused))) {
		f.Add(x.text, x.Column, uint8(0))
	}
	f.Fuzz(func(t *testing.T, data, column string, mark uint8) {
		s, _, err := Read(strings.NewReader(data), Options{column, "\x00.,"[mark%3]})
		if err == nil {
			least, greatest := s.Value(0), s.Value(s.Len()-1)
			require.True(t, least.Sign() >= 0 && least.Cmp(s.Mean) <= 0 && s.Mean.Cmp(greatest) <= 0)
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	random, data := rand.New(rand.NewPCG(1, 1)), []byte("id,time\n")
	for i := range 1_000_000 {
		data = fmt.Appendf(data, "%d,%v\n", i, random.ExpFloat64())
	}
	for b.Loop() {
		_, _, err := Read(bytes.NewReader(data), named)
		require.NoError(b, err)
	}
}
