package main

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
)

// A table stands in for a database and its driver. It does not read SQL: an Exec
// stores its second argument under its first, and a Query looks its argument up.
type table map[driver.Value]driver.Value

var (
	_ driver.ExecerContext  = table{}
	_ driver.QueryerContext = table{}
)

var errUnsupported = errors.New("the stand-in database cannot do this")

func (t table) Connect(context.Context) (driver.Conn, error) { return t, nil }
func (t table) Driver() driver.Driver                        { return t }
func (t table) Open(string) (driver.Conn, error)             { return t, nil }
func (table) Prepare(string) (driver.Stmt, error)            { return nil, errUnsupported }
func (table) Begin() (driver.Tx, error)                      { return nil, errUnsupported }
func (table) Close() error                                   { return nil }

func (t table) ExecContext(_ context.Context, _ string, args []driver.NamedValue) (driver.Result, error) {
	t[args[0].Value] = args[1].Value
	return driver.RowsAffected(1), nil
}

func (t table) QueryContext(_ context.Context, _ string, args []driver.NamedValue) (driver.Rows, error) {
	value, found := t[args[0].Value]
	return &row{value, found}, nil
}

// A row is a result of one column and at most one row.
type row struct {
	value  driver.Value
	unread bool
}

func (*row) Columns() []string { return []string{"resource"} }
func (*row) Close() error      { return nil }

func (r *row) Next(into []driver.Value) error {
	if !r.unread {
		return io.EOF
	}
	into[0], r.unread = r.value, false
	return nil
}
