package cluster

import (
	"errors"
	"slices"

	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
)

// Protobuf copies every bytes field that it decodes, and a batch is bytes within
// bytes. That garbage would double a worker's heap, and have the collector walk
// all its actors every few rounds. So both sides decode in place, by way of the
// hooks that gRPC and remote have for it. What is on the wire does not change.

// bulky is the size from which a field is worth not copying.
const bulky = 1 << 10

// unmarshalInPlace is proto.Unmarshal into an empty message, except that bulky
// bytes fields point into data.
func unmarshalInPlace(data []byte, message proto.Message) error {
	merge := proto.UnmarshalOptions{Merge: true}.Unmarshal
	m := message.ProtoReflect()
	for at := 0; len(data)-at >= bulky; {
		number, kind, size := protowire.ConsumeField(data[at:])
		if size < 0 {
			return protowire.ParseError(size)
		}
		field := m.Descriptor().Fields().ByNumber(number)
		if size < bulky || kind != protowire.BytesType || !holdsBytes(field) {
			at += size
			continue
		}
		if err := merge(data[:at], message); err != nil {
			return err
		}
		_, _, tag := protowire.ConsumeTag(data[at:])
		value, _ := protowire.ConsumeBytes(data[at+tag:])
		if err := setInPlace(m, field, slices.Clip(value)); err != nil {
			return err
		}
		data, at = data[at+size:], 0
	}
	return merge(data, message)
}

func holdsBytes(field protoreflect.FieldDescriptor) bool {
	if field == nil || field.IsMap() {
		return false
	}
	return field.Kind() == protoreflect.MessageKind || field.Kind() == protoreflect.BytesKind && !field.IsList()
}

func setInPlace(m protoreflect.Message, field protoreflect.FieldDescriptor, value []byte) error {
	switch {
	case field.Kind() == protoreflect.BytesKind:
		m.Set(field, protoreflect.ValueOfBytes(value))
		return nil
	case field.IsList():
		return unmarshalInPlace(value, m.Mutable(field).List().AppendMutable().Message().Interface())
	default:
		return unmarshalInPlace(value, m.Mutable(field).Message().Interface())
	}
}

// serializer is a [remote.Serializer] that only decodes.
type serializer struct{}

var errDecodesOnly = errors.New("the serializer only decodes")

// inPlaceSerializer is its id. remote does not return that, so each id is tried.
var inPlaceSerializer = func() (id int32) {
	remote.RegisterSerializer(serializer{})
	for ; ; id++ {
		if _, _, err := remote.Serialize(serializer{}, id); errors.Is(err, errDecodesOnly) {
			return id
		}
	}
}()

// Serialize implements [remote.Serializer].
func (serializer) Serialize(any) ([]byte, error) { return nil, errDecodesOnly }

// GetTypeName implements [remote.Serializer].
func (serializer) GetTypeName(any) (string, error) { return "", errDecodesOnly }

// Deserialize implements [remote.Serializer].
func (serializer) Deserialize(name string, data []byte) (any, error) {
	kind, err := protoregistry.GlobalTypes.FindMessageByName(protoreflect.FullName(name))
	if err != nil {
		return nil, err
	}
	message := kind.New().Interface()
	return message, unmarshalInPlace(data, message)
}
