package cluster

import (
	"slices"
	"sync"

	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/runtime/protoiface"
)

// A scratch is memory for one message after another.
type scratch []byte

func (s *scratch) take(size int) []byte {
	*s = slices.Grow((*s)[:0], size)
	return (*s)[:size]
}

// encode returns the message in a form that proto.Marshal puts in s, where
// remote would have it allocate.
func (s *scratch) encode(message proto.Message) proto.Message {
	return intoScratch{message.ProtoReflect(), s}
}

type intoScratch struct {
	protoreflect.Message
	memory *scratch
}

// ProtoReflect implements proto.Message.
func (m intoScratch) ProtoReflect() protoreflect.Message { return m }

// ProtoMethods implements protoreflect.Message.
func (m intoScratch) ProtoMethods() *protoiface.Methods {
	return &protoiface.Methods{Marshal: func(protoiface.MarshalInput) (out protoiface.MarshalOutput, err error) {
		*m.memory, err = proto.MarshalOptions{}.MarshalAppend((*m.memory)[:0], m.Interface())
		return protoiface.MarshalOutput{Buf: *m.memory}, err
	}}
}

// A receiveTarget wraps a message for gRPC's RecvMsg, so that the codec decodes it
// in place. memory is called once the message has arrived.
type receiveTarget struct {
	message proto.Message
	memory  func(size int) []byte
}

// codec is gRPC's own, except that it reuses the memory of large messages.
type codec struct{ encoding.CodecV2 }

func newCodec() codec { return codec{encoding.GetCodecV2(grpcproto.Name)} }

// Marshal implements encoding.CodecV2.
func (c codec) Marshal(source any) (mem.BufferSlice, error) {
	message, _ := source.(proto.Message)
	size := proto.Size(message)
	if mem.IsBelowBufferPoolingThreshold(size) {
		return c.CodecV2.Marshal(source)
	}
	buffer := outgoing.Get(size)
	_, err := proto.MarshalOptions{}.MarshalAppend((*buffer)[:0], message)
	return mem.BufferSlice{mem.NewBuffer(buffer, &outgoing)}, err
}

// Unmarshal implements encoding.CodecV2.
func (c codec) Unmarshal(data mem.BufferSlice, target any) error {
	into, ok := target.(receiveTarget)
	if !ok {
		return c.CodecV2.Unmarshal(data, target)
	}
	whole := into.memory(data.Len())
	data.CopyTo(whole)
	return unmarshalInPlace(whole, into.message)
}

// A pool is a [mem.BufferPool] for buffers that are overwritten in full. gRPC's
// own clears a megabyte for anything above 32 KiB.
type pool struct{ free sync.Pool }

var outgoing pool

// Get implements [mem.BufferPool].
func (p *pool) Get(size int) *[]byte {
	buffer, ok := p.free.Get().(*[]byte)
	if !ok {
		buffer = new([]byte)
	}
	*buffer = (*scratch)(buffer).take(size)
	return buffer
}

// Put implements [mem.BufferPool].
func (p *pool) Put(buffer *[]byte) { p.free.Put(buffer) }
