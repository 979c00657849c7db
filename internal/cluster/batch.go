package cluster

import (
	"errors"
	"slices"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/protobuf/proto"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

const (
	// grpcLimit is the largest message that gRPC receives. A piece leaves room
	// in it for remote's envelope.
	grpcLimit = 4 << 20
	pieceSize = grpcLimit - 4<<10
	// protoSerializer is remote's id for protobuf's binary encoding.
	protoSerializer = 0
	// bufferSize is that of gRPC's reads and writes, whose default of 32 KiB
	// would cost a large batch a hundred system calls.
	bufferSize = 256 << 10
)

// MaxBatch is protobuf's limit on a message, and so the most that a worker can
// be told to take.
const MaxBatch int64 = 2 << 30

// A numbered message is a request, a reply or a piece of either.
type numbered interface {
	proto.Message
	GetId() uint64
}

// A splitter cuts messages to fit gRPC's limit. The pieces are valid until the
// next split.
type splitter struct{ encoded []byte }

// split returns the message itself if it fits in a batch, or else its pieces.
func (s *splitter) split(message numbered) (pieces []numbered, err error) {
	if proto.Size(message) <= pieceSize {
		return []numbered{message}, nil
	}
	s.encoded, err = proto.MarshalOptions{}.MarshalAppend(s.encoded[:0], message)
	if err != nil {
		return nil, err
	}
	for data := range slices.Chunk(s.encoded, pieceSize) {
		size, offset := uint64(len(s.encoded)), uint64(len(pieces)*pieceSize)
		pieces = append(pieces, &wire.Piece{Id: message.GetId(), Size: size, Offset: offset, Data: data})
	}
	return pieces, nil
}

var errTooLarge = errors.New("a batch above the limit")

// A joiner puts pieces together again. The message that it returns is valid until
// it is given another piece.
type joiner struct {
	limit   int64
	id      uint64
	encoded []byte
}

// add takes a message or a piece of one, and returns nil until it is whole.
// The joined pieces are decoded into empty. A repeated piece is ignored.
func (j *joiner) add(message, empty numbered) (numbered, error) {
	piece, ok := message.(*wire.Piece)
	if !ok {
		if int64(proto.Size(message)) > j.limit {
			return nil, errTooLarge
		}
		return message, nil
	}
	if piece.Id != j.id {
		j.id, j.encoded = piece.Id, j.encoded[:0]
	}
	switch have := uint64(len(j.encoded)); {
	case piece.Size > uint64(j.limit):
		return nil, errTooLarge
	case piece.Offset < have:
		return nil, nil
	case piece.Offset > have || have+uint64(len(piece.Data)) > piece.Size:
		return nil, errors.New("a piece out of place")
	}
	j.encoded = append(j.encoded, piece.Data...)
	if uint64(len(j.encoded)) < piece.Size {
		return nil, nil
	}
	if err := unmarshalInPlace(j.encoded, empty); err != nil {
		return nil, err
	}
	if empty.GetId() != piece.Id {
		return nil, errors.New("pieces of another message")
	}
	return empty, nil
}

// envelop makes the batch that remote's endpoint writer would, except that it
// names no target.
func envelop(message proto.Message, memory *scratch) (*remote.RemoteMessage, error) {
	data, name, err := remote.Serialize(memory.encode(message), protoSerializer)
	return &remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: &remote.MessageBatch{
		TypeNames: []string{name}, Envelopes: []*remote.MessageEnvelope{{MessageData: data}},
	}}}, err
}

// vet accepts only a batch of one message like want, or one piece, with no
// sender. remote trusts the rest: it panics on a stray index, type name or
// serializer, obeys system messages, and dials the senders of dead letters.
func vet(batch *remote.MessageBatch, want proto.Message) error {
	if len(batch.GetEnvelopes()) != 1 || len(batch.TypeNames) != 1 {
		return errors.New("a batch that is not one message")
	}
	name := batch.TypeNames[0]
	if name != string(proto.MessageName(want)) && name != string(proto.MessageName((*wire.Piece)(nil))) {
		return errors.New("a message of the wrong type")
	}
	e := batch.Envelopes[0]
	stray := e.TypeId != 0 || e.Target != 0 || e.Sender != 0 || e.TargetRequestId != 0
	if stray || e.SerializerId != protoSerializer || e.MessageHeader != nil {
		return errors.New("an envelope with a stray index or header")
	}
	return nil
}
