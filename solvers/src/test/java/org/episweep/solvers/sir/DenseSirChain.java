package org.episweep.solvers.sir;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** The generator of a small model written out in full, for checks that share nothing with the solvers. */
final class DenseSirChain {
    record State(int susceptible, int infected) {}

    final List<State> states = new ArrayList<>();
    final RealMatrix generator;
    final int start;

    /** On the states with at least so many cases. */
    DenseSirChain(SirModel model, int fewestInfected) {
        int population = model.population();
        for (int i = fewestInfected; i <= population; i++) {
            for (int s = 0; s + i <= population; s++) {
                states.add(new State(s, i));
            }
        }
        start = states.indexOf(new State(population - model.initialInfected(), model.initialInfected()));
        generator = MatrixUtils.createRealMatrix(states.size(), states.size());
        for (int from = 0; from < states.size(); from++) {
            int s = states.get(from).susceptible();
            int i = states.get(from).infected();
            add(from, new State(s - 1, i + 1), model.transmissionRate() * s * i / population);
            add(from, new State(s, i - 1), model.recoveryRate() * i);
            add(from, new State(s + 1, i - 1), model.birthRate() * i);
            add(from, new State(s + 1, i), model.birthRate() * (population - s - i));
        }
    }

    /** The matrix of one step of the discrete-time chain. */
    RealMatrix step(double length) {
        return MatrixUtils.createRealIdentityMatrix(states.size()).add(generator.scalarMultiply(length));
    }

    /** The exponential, by Taylor's series over a short time and then squaring. */
    RealMatrix over(double time) {
        int squarings = Math.max(0, Math.getExponent(generator.getNorm1() * time) + 2);
        RealMatrix term = step(0);
        RealMatrix sum = term;
        for (int order = 1; order < 20; order++) {
            term = term.multiply(generator).scalarMultiply(Math.scalb(time, -squarings) / order);
            sum = sum.add(term);
        }
        for (int done = 0; done < squarings; done++) {
            sum = sum.multiply(sum);
        }
        return sum;
    }

    private void add(int from, State to, double rate) {
        generator.addToEntry(from, from, -rate);
        if (states.contains(to)) {
            generator.addToEntry(from, states.indexOf(to), rate);
        }
    }
}
