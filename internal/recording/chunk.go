package recording

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
)

// A chunk's head has its length, its checksum, and a checksum of those two.
// Without the last, a damaged length could pass for a file that ends early.
const headSize = 12

// A chunkWriter wraps each write in chunks.
type chunkWriter struct {
	w      io.Writer
	buffer []byte
}

func (c *chunkWriter) Write(data []byte) (int, error) {
	for body := range slices.Chunk(data, maxChunk) {
		c.buffer = binary.LittleEndian.AppendUint32(c.buffer[:0], uint32(len(body)))
		c.buffer = binary.LittleEndian.AppendUint32(c.buffer, crc32.ChecksumIEEE(body))
		c.buffer = binary.LittleEndian.AppendUint32(c.buffer, crc32.ChecksumIEEE(c.buffer))
		c.buffer = append(c.buffer, body...)
		if _, err := c.w.Write(c.buffer); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// A chunkReader hands out the bodies of chunks that are whole and sound.
type chunkReader struct {
	r            io.Reader
	offset       int64 // of the next chunk in the file
	body, unread []byte
	// err is why there are no more: io.EOF between two chunks, and
	// io.ErrUnexpectedEOF within one.
	err error
}

func (c *chunkReader) Read(p []byte) (int, error) {
	for len(c.unread) == 0 {
		if c.err != nil {
			return 0, c.err
		}
		c.err = c.next()
	}
	n := copy(p, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

func (c *chunkReader) next() error {
	var head [headSize]byte
	if _, err := io.ReadFull(c.r, head[:]); err != nil {
		return err
	}
	size := binary.LittleEndian.Uint32(head[:])
	if crc32.ChecksumIEEE(head[:8]) != binary.LittleEndian.Uint32(head[8:]) || size > maxChunk {
		return fmt.Errorf("%w: no chunk begins at byte %d", ErrDamaged, c.offset)
	}
	c.body = slices.Grow(c.body[:0], int(size))[:size]
	if _, err := io.ReadFull(c.r, c.body); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	if crc32.ChecksumIEEE(c.body) != binary.LittleEndian.Uint32(head[4:]) {
		return fmt.Errorf("%w: the chunk at byte %d fails its checksum", ErrDamaged, c.offset)
	}
	c.unread, c.offset = c.body, c.offset+headSize+int64(size)
	return nil
}
