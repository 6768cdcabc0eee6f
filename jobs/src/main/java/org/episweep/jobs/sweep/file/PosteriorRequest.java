package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.TableShape;

/**
 * The {@code posterior} key of a sweep.
 *
 * @param priors one for each unknown, so that a prior with {@code by} has one for each label
 * @param tables for each prior with {@code by}, the model's table as a list of its unknowns
 */
public record PosteriorRequest(
        List<UnknownPrior> priors,
        List<TableOfUnknowns> tables,
        int draws,
        long maxEvaluations,
        boolean priorOnly,
        Location location)
        implements Serializable {
    public static final Column LOG_EVIDENCE = Column.number("log_evidence", "", "The log marginal likelihood.");
    public static final Column LOG_EVIDENCE_SE =
            Column.number("log_evidence_se", "", "Its Monte Carlo standard error.");
    public static final Column RHAT = Column.number("rhat", "", "The largest R-hat of any unknown.");
    public static final Column EFFECTIVE_DRAWS =
            Column.number("effective_draws", "", "The smallest bulk or tail effective sample size of any unknown.");
    public static final Column ELPD_LOO =
            Column.number("elpd_loo", "", "The leave-one-out score over the data's observations.");
    public static final Column ELPD_LOO_SE = Column.number("elpd_loo_se", "", "Its standard error.");
    public static final Column EVALUATIONS = Column.count("evaluations", "", "The times that the model was solved.");
    public static final Column FAILED_EVALUATIONS = Column.count("failed_evaluations", "", "How many of those failed.");

    /** The name of the detail table of draws, and the columns that it has beside those of {@code points}. */
    public static final String DRAWS = "draws";

    public static final Column DRAW = Column.count("draw", "", "The draw's number, from 0.");
    public static final Column CHAIN =
            Column.count("chain", "", "The independent run of the sampler that it came from, from 0.");
    public static final Column LOG_PRIOR = Column.number("log_prior", "", "The log of the priors' density.");

    private static final int MAX_UNKNOWNS = 60;
    private static final int DEFAULT_DRAWS = 2000;
    private static final int MIN_DRAWS = 10;
    private static final long EVALUATIONS_FOR_DRAW = 5000;

    /** One unknown, with its prior. */
    public record UnknownPrior(String name, ValueSource.FromDistribution prior, Location location)
            implements Serializable {}

    /** A model's table whose values are unknowns. */
    public record TableOfUnknowns(String name, WrittenValue value, Location location) implements Serializable {}

    /** What {@code points} says of each unknown beside its median. */
    public enum Statistic {
        MEAN("mean", "The posterior mean of "),
        SD("sd", "The posterior standard deviation of "),
        LOW("low", "The posterior 2.5% point of "),
        HIGH("high", "The posterior 97.5% point of ");

        private final String suffix;
        private final String meaning;

        Statistic(String suffix, String meaning) {
            this.suffix = suffix;
            this.meaning = meaning;
        }
    }

    /** The column of {@code points} that holds one statistic of one unknown. */
    public record SummaryColumn(String unknown, Statistic statistic, Column column) {}

    static PosteriorRequest read(
            Node.Mapping document, SolverSet solvers, SolverDescriptor solver, ReadingContext notation) {
        Node.Mapping request = document.require("posterior", "the sweep")
                .asMapping("posterior")
                .allowing(List.of("priors", "draws", "max_evaluations", "prior_only"));
        Location at = document.locationOf("posterior");
        if (document.find("optimize").isPresent()) {
            throw at.error("a sweep cannot have both posterior and optimize; keep one, or write two sweeps");
        }
        if (document.find("data").isEmpty() && document.find("targets").isEmpty()) {
            throw at.error("a posterior needs something to fit; add data or targets to the sweep");
        }
        Node.Mapping written = request.require("priors", "posterior").asMapping("priors");
        PriorReader reader = new PriorReader(written, solvers, solver, notation);
        if (reader.priors().isEmpty() || reader.priors().size() > MAX_UNKNOWNS) {
            throw request.locationOf("priors")
                    .error("the priors give " + Words.count(reader.priors().size(), "unknown")
                            + "; there must be from 1 to " + MAX_UNKNOWNS);
        }
        int draws = drawsOf(request.entries());
        return new PosteriorRequest(
                reader.priors(),
                reader.tables(),
                draws,
                request.find("max_evaluations")
                        .map(node -> ScalarReader.count(node, "max_evaluations", 1, Limits.POINTS))
                        .orElse(EVALUATIONS_FOR_DRAW * draws),
                request.find("prior_only")
                        .map(node -> node.asBoolean("prior_only"))
                        .orElse(false),
                at);
    }

    /** The number of draws that the keys under {@code posterior} ask for. */
    public static int drawsOf(Map<String, Node> keys) {
        return Optional.ofNullable(keys.get("draws"))
                .filter(node -> !node.isNull())
                .map(node -> (int) ScalarReader.count(node, "draws", MIN_DRAWS, Limits.DRAWS))
                .orElse(DEFAULT_DRAWS);
    }

    /** The unknown for each value of a table, named as in {@code beta_north}. */
    public static List<String> unknownsOfTable(String table, TableShape shape) {
        return IntStream.range(0, shape.size())
                .mapToObj(element -> table + "_" + String.join("_", shape.labelsAt(element)))
                .toList();
    }

    /** The names of the unknowns in a stored {@code points} table, in the order of the priors. */
    public static List<String> unknownsOf(Table points) {
        List<String> names = points.columns().stream().map(Column::name).toList();
        return IntStream.iterate(
                        names.indexOf(SweepData.LOG_LIKELIHOOD.name()) + 1,
                        i -> i < names.indexOf(LOG_EVIDENCE.name()),
                        i -> i + Statistic.values().length)
                .mapToObj(i -> names.get(i).substring(0, names.get(i).lastIndexOf("_" + Statistic.MEAN.suffix)))
                .toList();
    }

    public List<SummaryColumn> summaryColumns() {
        ColumnNames names = new ColumnNames(Stream.empty(), Stream.empty(), note -> {});
        List<SummaryColumn> columns = new ArrayList<>();
        for (UnknownPrior unknown : priors) {
            for (Statistic statistic : Statistic.values()) {
                String name = names.claim(unknown.name() + "_" + statistic.suffix, "summary");
                columns.add(new SummaryColumn(
                        unknown.name(), statistic, Column.number(name, "", statistic.meaning + unknown.name() + ".")));
            }
        }
        return columns;
    }

    /** The few columns that a first look needs beside the medians: each unknown's interval, the evidence and the diagnostics. */
    public List<Column> headlineColumns() {
        return Stream.concat(
                        summaryColumns().stream()
                                .filter(summary ->
                                        summary.statistic() == Statistic.LOW || summary.statistic() == Statistic.HIGH)
                                .map(SummaryColumn::column),
                        Stream.of(LOG_EVIDENCE, RHAT, EFFECTIVE_DRAWS))
                .toList();
    }

    /** The columns that the posterior adds to {@code points}. */
    public List<Column> columns() {
        return Stream.concat(
                        summaryColumns().stream().map(SummaryColumn::column),
                        Stream.of(
                                LOG_EVIDENCE,
                                LOG_EVIDENCE_SE,
                                RHAT,
                                EFFECTIVE_DRAWS,
                                ELPD_LOO,
                                ELPD_LOO_SE,
                                EVALUATIONS,
                                FAILED_EVALUATIONS))
                .toList();
    }
}
