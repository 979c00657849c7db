package netfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"regexp"
)

// unpack reads r and undoes its compression, holding each layer to limit bytes.
func unpack(r io.Reader, limit int64) (data []byte, packing string, err error) {
	tooLarge := fmt.Errorf("the file holds more than the limit of %d MiB: cut it to the period that you need", limit>>20)
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return nil, "", tooLarge
		}
	}
	if data, err = io.ReadAll(io.LimitReader(r, limit+1)); err != nil {
		return nil, "", err
	}
	for layer := 0; int64(len(data)) <= limit; layer++ {
		method := compression(data)
		if method == "" {
			return data, packing, refuseArchive(data)
		}
		if layer == maxPacking {
			return nil, "", fmt.Errorf("the file is compressed more than the limit of %d times over: unpack it first", maxPacking)
		}
		// A dry run measures the content, since no header can be trusted to.
		size, err := inflate(io.Discard, data, limit+1)
		if err != nil {
			return nil, "", fmt.Errorf("the compressed data is damaged or cut short (%w): fetch or pack the file again", err)
		}
		if size > limit {
			break
		}
		content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		if _, err := inflate(content, data, size); err != nil {
			return nil, "", err
		}
		data, packing = content.Bytes(), packing+", "+method
	}
	return nil, "", tooLarge
}

var bzip2Mark = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

func compression(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return "gzip"
	case bzip2Mark.Match(data):
		return "bzip2"
	}
	return ""
}

// inflate writes the start of what data holds, up to most bytes.
func inflate(w io.Writer, data []byte, most int64) (size int64, err error) {
	var r io.Reader
	if compression(data) == "bzip2" {
		r = bzip2.NewReader(bytes.NewReader(data))
	} else if r, err = gzip.NewReader(bytes.NewReader(data)); err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, most))
}

func refuseArchive(data []byte) error {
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
		if bytes.HasPrefix(data[min(a.at, len(data)):], []byte(a.mark)) {
			return fmt.Errorf("the file is %s: unpack the network from it, or save it as CSV", a.name)
		}
	}
	return nil
}
