package org.episweep.schemas;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** All that a solver declares about itself: what it takes and what it gives. */
public final class SolverDescriptor implements Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final String summary;
    private final int version;
    private final boolean stochastic;
    private final String example;
    private final List<Parameter> parameters;
    private final List<List<String>> alternatives;
    private final List<Column> outputs;
    private final List<Table> details;

    private SolverDescriptor(Builder builder) {
        name = builder.name;
        summary = builder.summary;
        version = builder.version;
        stochastic = builder.stochastic;
        example = builder.example;
        parameters = List.copyOf(builder.parameters);
        alternatives = List.copyOf(builder.alternatives);
        outputs = List.copyOf(builder.outputs);
        details = List.copyOf(builder.details);
    }

    /** Starts a descriptor, from the name used in sweep files and one line on what the solver computes. */
    public static Builder builder(String name, String summary) {
        return new Builder(name, summary);
    }

    /** The name used in sweep files. */
    public String name() {
        return name;
    }

    /** One line on what the solver computes. */
    public String summary() {
        return summary;
    }

    /**
     * The version of the solver's results. It rises whenever they change, so that a run is never resumed with different
     * numbers.
     */
    public int version() {
        return version;
    }

    /** Whether the results depend on the random stream. */
    public boolean stochastic() {
        return stochastic;
    }

    /** A sweep file to start from, less its {@code solver} line. */
    public String example() {
        return example;
    }

    /** The inputs. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** Groups of alternative parameters, by name. A point must give exactly one parameter of each group. */
    public List<List<String>> alternatives() {
        return alternatives;
    }

    /** The solver's columns in the {@code points} table. */
    public List<Column> outputs() {
        return outputs;
    }

    /** The detail tables that the solver can write. */
    public List<Table> details() {
        return details;
    }

    /** The parameter of this name. */
    public Optional<Parameter> parameter(String parameterName) {
        return parameters.stream()
                .filter(each -> each.name().equals(parameterName))
                .findFirst();
    }

    /** Collects a descriptor. Parameters, outputs and tables keep the order in which they are added. */
    public static final class Builder {
        private final String name;
        private final String summary;
        private final List<Parameter> parameters = new ArrayList<>();
        private final List<List<String>> alternatives = new ArrayList<>();
        private final List<Column> outputs = new ArrayList<>();
        private final List<Table> details = new ArrayList<>();
        private int version = 1;
        private boolean stochastic;
        private String example = "";

        private Builder(String name, String summary) {
            this.name = name;
            this.summary = summary;
        }

        /** Adds inputs. */
        public Builder parameters(Parameter... more) {
            parameters.addAll(List.of(more));
            return this;
        }

        /** Adds inputs of which a point must give exactly one. */
        public Builder exactlyOneOf(Parameter... group) {
            Arrays.stream(group).map(Parameter::asOptional).forEach(parameters::add);
            alternatives.add(Arrays.stream(group).map(Parameter::name).toList());
            return this;
        }

        /** Adds outputs, which are numbers, counts or text. */
        public Builder outputs(Column... more) {
            outputs.addAll(requireScalars(List.of(more)));
            return this;
        }

        /** Adds detail tables, whose columns are numbers, counts or text. */
        public Builder details(Table... more) {
            for (Table table : more) {
                requireScalars(table.columns());
                details.add(table);
            }
            return this;
        }

        /** Sets the version of the solver's results, which is 1 unless set. */
        public Builder version(int value) {
            version = value;
            return this;
        }

        /** Says that the results depend on the random stream. */
        public Builder stochastic() {
            stochastic = true;
            return this;
        }

        /** Sets a small sweep file to start from, less its {@code solver} line. */
        public Builder example(String yaml) {
            example = yaml;
            return this;
        }

        /** The descriptor. */
        public SolverDescriptor build() {
            return new SolverDescriptor(this);
        }

        /** Returns the columns, after checking that none is a list or a matrix. */
        private static List<Column> requireScalars(List<Column> columns) {
            for (Column column : columns) {
                if (column.type() == ValueType.LIST || column.type() == ValueType.MATRIX) {
                    throw new IllegalArgumentException(column.name() + " is a list; give it as a detail table");
                }
            }
            return columns;
        }
    }
}
