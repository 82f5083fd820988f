package output

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckWritable reports why [ReplaceFile] would fail at path, before any time is spent on the contents.
func CheckWritable(path string) error {
	draft, err := createDraft(resolve(path))
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// ReplaceFile gives path its new contents whole or not at all. It keeps the permissions of an existing
// file, and follows a symbolic link.
func ReplaceFile(path string, data []byte) error {
	path = resolve(path)
	draft, err := createDraft(path)
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return nil
}

func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createDraft makes an empty file beside path, since a rename is atomic only within a file system.
func createDraft(path string) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if existing, err := os.Stat(path); err == nil {
		if mode = existing.Mode(); !mode.IsRegular() {
			return nil, errors.New("it is not a regular file")
		}
		if mode&0o222 == 0 {
			return nil, errors.New("the file is read-only")
		}
	}
	name := filepath.Join(filepath.Dir(path), ".qmoments-"+rand.Text())
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, failure.Err // The draft's name would mean nothing to the user.
	}
	return draft, err
}
