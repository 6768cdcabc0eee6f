package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.numerics.ode.loops.StepArrays;

/**
 * Generated code for a whole explicit step of one small system, with the numbers that it reads at one point.
 *
 * @param constants the parameters, and whatever else in the equations varies with neither the time nor the state
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record UnrolledStep(Code code, double[] constants) {
    /**
     * What {@link StepSource} generates. In both methods the step starts at {@code time} and has the width {@code h}, and
     * the time of each stage is kept from {@code earliest} to {@code latest}.
     */
    public interface Code {
        /** Given the first slope, computes the later slopes of the step and then all that {@link StepLoops#finishStep} does. */
        void step(
                double[] c,
                double time,
                double h,
                double earliest,
                double latest,
                double[][] slopes,
                StepArrays arrays);

        /** Given the slopes and the result of the step, computes the four more slopes that dense output needs. It puts the
         * highest coefficient of the dense output in place of the fifth-order error estimate. */
        void denseStages(
                double[] c,
                double time,
                double h,
                double earliest,
                double latest,
                double[][] slopes,
                StepArrays arrays);
    }
}
