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

// split returns the message itself if it fits in a batch, or else its pieces.
func split(message proto.Message) ([]proto.Message, error) {
	if proto.Size(message) <= pieceSize {
		return []proto.Message{message}, nil
	}
	encoded, err := proto.Marshal(message)
	if err != nil {
		return nil, err
	}
	var pieces []proto.Message
	for data := range slices.Chunk(encoded, pieceSize) {
		pieces = append(pieces, &wire.Piece{Data: data, Last: (len(pieces)+1)*pieceSize >= len(encoded)})
	}
	return pieces, nil
}

var errTooLarge = errors.New("a batch above the limit")

// A joiner undoes split for messages of the type *M.
type joiner[M any, P interface {
	*M
	proto.Message
}] struct {
	limit   int64
	encoded []byte
}

// add takes a message or a piece of one, and returns nil until it is whole.
func (j *joiner[M, P]) add(message any) (P, error) {
	switch message := message.(type) {
	case P:
		if int64(proto.Size(message)) > j.limit {
			return nil, errTooLarge
		}
		return message, nil
	case *wire.Piece:
		if int64(len(j.encoded)+len(message.Data)) > j.limit {
			return nil, errTooLarge
		}
		if j.encoded = append(j.encoded, message.Data...); !message.Last {
			return nil, nil
		}
		whole, encoded := P(new(M)), j.encoded
		j.encoded = encoded[:0]
		return whole, proto.Unmarshal(encoded, whole)
	}
	return nil, errors.New("a message of the wrong type")
}

// envelop makes the batch that remote's endpoint writer would, but for a target.
func envelop(message proto.Message) (*remote.RemoteMessage, error) {
	data, name, err := remote.Serialize(message, protoSerializer)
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
	if name := batch.TypeNames[0]; name != string(proto.MessageName(want)) && name != string(proto.MessageName((*wire.Piece)(nil))) {
		return errors.New("a message of the wrong type")
	}
	if e := batch.Envelopes[0]; e.TypeId != 0 || e.SerializerId != protoSerializer || e.Target != 0 || e.Sender != 0 || e.TargetRequestId != 0 || e.MessageHeader != nil {
		return errors.New("an envelope with a stray index or header")
	}
	return nil
}
