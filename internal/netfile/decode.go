package netfile

import (
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// besideThousands matches a no-break space that does not group the digits of a number.
var besideThousands = regexp.MustCompile(`(^|\D|\d{4})\x{a0}|\x{a0}(\d{0,2}(\D|$)|\d{4})`)

// decode is the one place that turns bytes into text. Every reader gets valid
// UTF-8 with no byte-order mark, NUL or U+00A0, and lines that end in "\n".
func decode(r io.Reader, memory int64) (text, encoding string, err error) {
	data, packing, err := unpack(r, min(maxBytes, memory/textCopies))
	if err != nil {
		return "", "", err
	}
	text, encoding = textfile.Decode(data)
	space := " "
	if strings.Count(text, "\u00a0") > 1 && strings.Contains(text, " ") && !besideThousands.MatchString(text) {
		space = "\u202f" // the narrow one, which separates no cells
	}
	text = strings.ReplaceAll(text, "\u00a0", space)
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", "", lineError(1+strings.Count(text[:at], "\n"), "a NUL byte, so this is not text: give %s", anyFormat)
	}
	if strings.Count(text, "\n") > maxRecords {
		return "", "", tooMany(maxRecords, "lines")
	}
	return text, encoding + packing, nil
}

// unpack reads r and undoes its compression, holding each layer to limit bytes.
func unpack(r io.Reader, limit int64) (data, packing string, err error) {
	tooLarge := fmt.Errorf("the file holds more than the limit of %s: cut it to the period that you need", humanize.IBytes(maxBytes))
	if limit < maxBytes {
		tooLarge = fmt.Errorf("the file holds more than the %s that the available memory can read: cut it to the period that you need", humanize.IBytes(uint64(limit)))
	}
	var content strings.Builder
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return "", "", tooLarge
		} else if err == nil {
			content.Grow(int(max(0, info.Size())))
		}
	}
	if _, err := io.Copy(&content, io.LimitReader(r, limit+1)); err != nil {
		return "", "", err
	}
	for layer := 0; int64(content.Len()) <= limit; layer++ {
		data = content.String()
		method := compression(data)
		if method == "" {
			return data, packing, refuseArchive(data)
		}
		if layer == maxPacking {
			return "", "", fmt.Errorf("the file is compressed more than the limit of %d times over: unpack it first", maxPacking)
		}
		// A dry run measures the content, since no header can be trusted to.
		size, err := inflate(io.Discard, data, limit+1)
		if err != nil {
			return "", "", fmt.Errorf("the compressed data is damaged or cut short (%w): fetch or pack the file again", err)
		}
		if size > limit {
			break
		}
		content.Reset()
		content.Grow(int(size))
		if _, err := inflate(&content, data, size); err != nil {
			return "", "", err
		}
		packing += ", " + method
	}
	return "", "", tooLarge
}

var bzip2Mark = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

func compression(data string) string {
	switch {
	case strings.HasPrefix(data, "\x1f\x8b"):
		return "gzip"
	case bzip2Mark.MatchString(data):
		return "bzip2"
	}
	return ""
}

// inflate writes the start of what data holds, up to most bytes.
func inflate(w io.Writer, data string, most int64) (size int64, err error) {
	var r io.Reader
	if compression(data) == "bzip2" {
		r = bzip2.NewReader(strings.NewReader(data))
	} else if r, err = gzip.NewReader(strings.NewReader(data)); err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, most))
}

func refuseArchive(data string) error {
	for _, a := range []struct {
		at         int
		mark, name string
	}{
		{0, "PK\x03\x04", "a zip archive or a spreadsheet"},
		{0, "\xd0\xcf\x11\xe0", "a spreadsheet"},
		{0, "\xfd7zXZ", "compressed with xz"},
		{0, "\x28\xb5\x2f\xfd", "compressed with zstd"},
		{257, "ustar\x00", "a tar archive"},
		{257, "ustar  \x00", "a tar archive"},
	} {
		if strings.HasPrefix(data[min(a.at, len(data)):], a.mark) {
			return fmt.Errorf("the file is %s: unpack the network from it, or save it as CSV", a.name)
		}
	}
	return nil
}
