package netfile

import (
	"io"
	"strings"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// decode is the one place that turns bytes into text. Every reader gets valid
// UTF-8 with no byte-order mark, NUL or no-break space, and lines that end in "\n".
func decode(r io.Reader, memory int64) (text, encoding string, err error) {
	data, packing, err := unpack(r, min(maxBytes, memory/textCopies))
	if err != nil {
		return "", "", err
	}
	text, encoding = textfile.Decode(data)
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", "", lineError(1+strings.Count(text[:at], "\n"), "a NUL byte, so this is not text: give %s", anyFormat)
	}
	if strings.Count(text, "\n") > maxRecords {
		return "", "", tooMany(maxRecords, "lines")
	}
	return text, encoding + packing, nil
}
