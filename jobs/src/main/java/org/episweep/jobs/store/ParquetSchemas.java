package org.episweep.jobs.store;

import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.episweep.schemas.Column;
import org.episweep.schemas.Table;

/** Builds the Parquet schema of a table. Every column is optional, and lists have Parquet's standard three levels. */
final class ParquetSchemas {
    private ParquetSchemas() {}

    static MessageType of(Table table) {
        return new MessageType(
                table.name(),
                table.columns().stream().map(ParquetSchemas::field).toList());
    }

    private static Type field(Column column) {
        String name = column.name();
        if (column.isDate()) {
            return Types.optional(PrimitiveTypeName.INT32)
                    .as(LogicalTypeAnnotation.dateType())
                    .named(name);
        }
        Type number = Types.optional(PrimitiveTypeName.DOUBLE).named("element");
        return switch (column.type()) {
            case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
            case COUNT -> Types.optional(PrimitiveTypeName.INT64).named(name);
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY)
                        .as(LogicalTypeAnnotation.stringType())
                        .named(name);
            case LIST -> list(number, name);
            case MATRIX -> list(list(number, "element"), name);
        };
    }

    private static Type list(Type element, String name) {
        return Types.optionalGroup()
                .as(LogicalTypeAnnotation.listType())
                .addField(Types.repeatedGroup().addField(element).named("list"))
                .named(name);
    }
}
