// Store keeps resources in a table through database/sql and loads them again,
// faults and all. Its database is a stand-in, so that it needs no server; the
// function run works the same with any driver.
//
//	go run ./examples/store
package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

const received = `{"resourceType":"Patient","id":"p1","gender":"F","birthDate":"1970-03","ward":"7b"}`

func main() {
	db := sql.OpenDB(table{})
	defer db.Close()
	if err := run(context.Background(), db); err != nil {
		log.Print(err)
	}
}

func run(ctx context.Context, db *sql.DB) error {
	patient, err := deserialize.DeserializeString[r4.Patient](received, deserialize.UsingMode(modes.Recoverable))
	if err != nil {
		return err
	}

	column := deserialize.Column[*r4.Patient]{V: patient}
	_, err = db.ExecContext(ctx, "INSERT INTO patient (id, resource) VALUES ($1, $2)", patient.ID.Value(), column)
	if err != nil {
		return err
	}

	var loaded deserialize.Column[*r4.Patient]
	err = db.QueryRowContext(ctx, "SELECT resource FROM patient WHERE id = $1", "p1").Scan(&loaded)
	if err != nil {
		return err
	}

	text, err := serialize.JSON(loaded.V)
	if err != nil {
		return err
	}
	fmt.Println(loaded.V.BirthDate.Value())
	fmt.Println(string(text))
	return nil
}
