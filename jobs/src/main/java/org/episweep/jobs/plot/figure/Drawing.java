package org.episweep.jobs.plot.figure;

import java.awt.Dimension;
import java.awt.Graphics2D;

/** Something that a {@link Picture} can hold. */
public interface Drawing {
    /** The size in points if {@code --size} is not given. */
    Dimension naturalSize();

    void draw(Graphics2D graphics, Dimension size);
}
