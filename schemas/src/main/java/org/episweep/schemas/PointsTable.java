package org.episweep.schemas;

/** The columns of the {@code points} table that no solver declares. */
@Internal
public final class PointsTable {
    public static final String NAME = "points";
    public static final Column POINT_ID = Column.count("point_id", "", "The point's place in the sweep, from 0");
    public static final Column REPETITION = Column.count("repetition", "", "Which repeat of the point this is, from 0");
    public static final Column DRAW = Column.count("draw", "", "Which draw of the sample this is, from 0");
    public static final Column STATUS = Column.text("status", "ok, invalid or failed");
    public static final Column MESSAGE = Column.text("message", "Why the point is not ok");

    private PointsTable() {}
}
