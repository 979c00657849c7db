// Package plain copies plain data to bytes and back, unexported fields included,
// which the standard library's encodings all leave out.
//
// Booleans and integers are varints, and floats are their 64 bits. A string, a
// slice, a map or a pointer begins with a varint that is 0 for nil, and otherwise
// one more than the number of values that follow. A value with nothing in it
// takes one byte, so a count can be checked against the bytes that are left.
// Nothing describes the type, and nothing depends on the CPU.
package plain

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"
)

// Append appends the value that pointer points to. It panics if that is not
// plain data, with an error that names the field.
func Append(b []byte, pointer any) []byte { return appendValue(b, target(pointer)) }

var flaws sync.Map // of each pointer type that has been seen: an error, or nil

func target(pointer any) reflect.Value {
	t := reflect.TypeOf(pointer)
	found, seen := flaws.Load(t)
	if !seen {
		found = fmt.Errorf("%v is not a pointer", t)
		if t.Kind() == reflect.Pointer {
			found = flaw(t.Elem(), t.Elem().String(), nil)
		}
		flaws.Store(t, found)
	}
	if found != nil {
		panic(found)
	}
	return reflect.ValueOf(pointer).Elem()
}

// flaw says why t, which lies at path within the types in outer, is not plain.
func flaw(t reflect.Type, path string, outer []reflect.Type) error {
	if slices.Contains(outer, t) {
		return fmt.Errorf("%s is not plain data, since the type %v contains itself", path, t)
	}
	outer = append(outer, t)
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			if err := flaw(field.Type, path+"."+field.Name, outer); err != nil {
				return err
			}
		}
	case reflect.Map:
		if err := flaw(t.Key(), path, outer); err != nil {
			return err
		}
		return flaw(t.Elem(), path, outer)
	case reflect.Array, reflect.Slice, reflect.Pointer:
		return flaw(t.Elem(), path, outer)
	case reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return fmt.Errorf("%s is not plain data, since it has the type %v", path, t)
	default:
	}
	return nil
}

func appendValue(b []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case v.CanInt():
		return binary.AppendVarint(b, v.Int())
	case v.CanUint():
		return binary.AppendUvarint(b, v.Uint())
	case v.CanFloat():
		return appendFloat(b, v.Float())
	case v.CanComplex():
		return appendFloat(appendFloat(b, real(v.Complex())), imag(v.Complex()))
	case kind == reflect.Bool && v.Bool():
		return append(b, 1)
	case kind == reflect.Bool, v.Type().Size() == 0:
		return append(b, 0)
	case kind == reflect.String:
		return append(appendCount(b, v.Len()), v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			b = appendValue(b, v.Field(i))
		}
		return b
	case kind == reflect.Array:
		return appendElements(b, v)
	case v.IsNil():
		return append(b, 0)
	case kind == reflect.Pointer:
		return appendValue(appendCount(b, 1), v.Elem())
	case kind == reflect.Slice:
		return appendElements(appendCount(b, v.Len()), v)
	default:
		return appendEntries(appendCount(b, v.Len()), v)
	}
}

// appendEntries sorts those of a map, so that equal values have equal bytes.
func appendEntries(b []byte, v reflect.Value) []byte {
	entries := make([][]byte, 0, v.Len())
	for entry := v.MapRange(); entry.Next(); {
		entries = append(entries, appendValue(appendValue(nil, entry.Key()), entry.Value()))
	}
	slices.SortFunc(entries, bytes.Compare)
	for _, entry := range entries {
		b = append(b, entry...)
	}
	return b
}

func appendFloat(b []byte, f float64) []byte {
	return binary.LittleEndian.AppendUint64(b, math.Float64bits(f))
}

func appendCount(b []byte, count int) []byte { return binary.AppendUvarint(b, uint64(count)+1) }

func appendElements(b []byte, v reflect.Value) []byte {
	for i := range v.Len() {
		b = appendValue(b, v.Index(i))
	}
	return b
}
