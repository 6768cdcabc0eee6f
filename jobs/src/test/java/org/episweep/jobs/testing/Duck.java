package org.episweep.jobs.testing;

import java.nio.file.Path;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Reads results with DuckDB, which shares no code with what wrote them. */
public final class Duck {
    private Duck() {}

    /** SQL for one table of a results folder. */
    public static String table(Path results, String name) {
        return "read_parquet('" + results.resolve(name) + "/*.parquet', hive_partitioning = false)";
    }

    /** All of a table's rows, in a fixed order. Equal lists of doubles are equal bit for bit. */
    public static List<List<Object>> all(Path results, String name) {
        return query("SELECT * FROM " + table(results, name) + " ORDER BY ALL");
    }

    /** The values of an expression over {@code points}, by id. */
    public static List<Object> column(Path results, String expression) {
        return query("SELECT " + expression + " FROM " + table(results, "points") + " ORDER BY point_id").stream()
                .map(row -> row.get(0))
                .toList();
    }

    public static List<List<Object>> query(String sql) {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            List<List<Object>> rows = new ArrayList<>();
            if (statement.execute(sql)) {
                ResultSet found = statement.getResultSet();
                while (found.next()) {
                    List<Object> row = new ArrayList<>();
                    for (int i = 1; i <= found.getMetaData().getColumnCount(); i++) {
                        row.add(plain(found.getObject(i)));
                    }
                    rows.add(row);
                }
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(sql, e);
        }
    }

    private static Object plain(Object cell) throws SQLException {
        if (!(cell instanceof Array array)) {
            return cell;
        }
        List<Object> items = new ArrayList<>();
        for (Object item : (Object[]) array.getArray()) {
            items.add(plain(item));
        }
        return items;
    }
}
