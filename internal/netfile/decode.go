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
	var size int64 // if it is known
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			size = max(0, info.Size())
		}
	}
	for layer := 0; size <= limit; layer++ {
		var content strings.Builder
		content.Grow(int(size))
		if _, err := io.Copy(&content, io.LimitReader(r, limit+1)); err != nil {
			return "", "", err
		}
		data = content.String()
		method, unpacked := decompress(data)
		switch {
		case int64(len(data)) > limit:
			return "", "", tooLarge
		case method == "":
			return data, packing, refuseArchive(data)
		case layer == maxPacking:
			return "", "", fmt.Errorf("the file is compressed more than the limit of %d times over: unpack it first", maxPacking)
		}
		// A dry run measures the content, since no header can be trusted to.
		size, err = io.Copy(io.Discard, io.LimitReader(unpacked, limit+1))
		if err != nil {
			return "", "", fmt.Errorf("the compressed data is damaged or cut short (%w): fetch or pack the file again", err)
		}
		_, r = decompress(data)
		packing += ", " + method
	}
	return "", "", tooLarge
}

var bzip2Mark = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// decompress returns no method for data that is not compressed.
func decompress(data string) (method string, content io.Reader) {
	switch {
	case strings.HasPrefix(data, "\x1f\x8b"):
		var r gzip.Reader
		_ = r.Reset(strings.NewReader(data)) // Read returns the same error
		return "gzip", &r
	case bzip2Mark.MatchString(data):
		return "bzip2", bzip2.NewReader(strings.NewReader(data))
	}
	return "", nil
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
