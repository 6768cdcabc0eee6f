package org.episweep.solvers.compartment.particles;

import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.terms.Program;

/** Evaluates some formulas for every particle, at one series of times. A count of {@code new} runs from its own previous time. */
final class ParticleReader {
    private final Program.Evaluator evaluator;
    private final int lanes;
    private final int count;
    private final double[] ofBlock;

    /** For each element of each {@code new} without a span, its index in the state, and that of its counter. */
    private final int[] windows;

    private final int[] counters;

    /** For each of those elements and each particle, the counter at the previous time. */
    private final double[][] marks;

    private final double[][] values;

    /** Prepares to read a program of {@link LanePrograms} for so many particles. */
    ParticleReader(BoundModel bound, Program program, int lanes, int count) {
        this.lanes = lanes;
        this.count = count;
        evaluator = bound.evaluator(program);
        ofBlock = new double[program.outputSlots().length];
        windows = bound.model().derived().outputPrograms().countsSincePreviousRow();
        counters = bound.model().declared().reporting().windows().stream()
                .filter(window -> window.span().isEmpty())
                .flatMapToInt(window -> IntStream.range(
                        window.counter().first(), window.counter().end()))
                .toArray();
        marks = new double[windows.length][count];
        values = new double[ofBlock.length / lanes][count];
    }

    /** The numbers that a reader of this program holds for each particle. */
    static int numbersOfParticle(Model model, Program program, int lanes) {
        return model.derived().outputPrograms().countsSincePreviousRow().length + program.outputSlots().length / lanes;
    }

    /** Returns each formula's value for each particle, in arrays that are reused. */
    double[][] read(ParticleStates states, double time) {
        for (int first = 0; first < count; first += lanes) {
            int active = Math.min(lanes, count - first);
            double[] block = states.block(first / lanes, time);
            for (int i = 0; i < windows.length; i++) {
                for (int lane = 0; lane < active; lane++) {
                    double counter = block[counters[i] * lanes + lane];
                    block[windows[i] * lanes + lane] = counter - marks[i][first + lane];
                    marks[i][first + lane] = counter;
                }
            }
            evaluator.at(time, block, ofBlock);
            for (int i = 0; i < values.length; i++) {
                System.arraycopy(ofBlock, i * lanes, values[i], first, active);
            }
        }
        return values;
    }

    void copy(int from, int to) {
        for (double[] mark : marks) {
            mark[to] = mark[from];
        }
    }
}
