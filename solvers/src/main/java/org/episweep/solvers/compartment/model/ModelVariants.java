package org.episweep.solvers.compartment.model;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.ModelFile;
import org.episweep.solvers.compartment.file.TableParameter;
import org.episweep.solvers.compartment.file.Variant;
import org.episweep.solvers.formula.terms.EvaluatorPool;
import org.episweep.solvers.formula.terms.SparsePattern;
import org.episweep.solvers.tables.ListedValues;
import org.jspecify.annotations.Nullable;

/**
 * A model file, and the variants of it that points have needed so far. Threads share it, and with it the compiled code.
 */
public final class ModelVariants {
    public static final List<String> BUNDLED = List.of("seiqhr", "sir");
    private static final int MAX_FILES = 8;
    private static final int MAX_VARIANTS = 64;
    private static final int MAX_STAGES = 1_000;

    /**
     * The most recently used models. Every Spark task brings its own copy of a model file, and all should find the same
     * compiled code.
     */
    private static final Map<Key, ModelVariants> MODELS = new LinkedHashMap<>(2 * MAX_FILES, 1, true);

    /**
     * Identifies a model file. Mappings are equal whatever their order, but the order of the parameters matters, so the
     * key has a hash of the text too.
     */
    private record Key(Node file, String text) {}

    private final ModelFile file;
    private final Model plain;
    private final Map<Variant, Model> variants = new LinkedHashMap<>(2 * MAX_VARIANTS, 1, true);

    private final Map<ModelFile.Readouts, ModelVariants> withReadouts = new LinkedHashMap<>(2 * MAX_FILES, 1, true);

    private final ModelVariants withoutReadouts;

    private ModelVariants(ModelFile file, @Nullable ModelVariants original) {
        withoutReadouts = original == null ? this : original;
        this.file = file;
        plain = new Model(file, Variant.PLAIN);
    }

    /**
     * The variants of a model file, which is read only once in a JVM.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake
     */
    public static ModelVariants of(Node file) {
        return cached(
                MODELS,
                new Key(file, Fingerprint.hash(Json.line(file))),
                MAX_FILES,
                () -> new ModelVariants(new ModelFile(file), null));
    }

    /** The file of one of the {@link #BUNDLED} models. Stored runs hold its values, so those must never change. */
    public static Node bundled(String name) {
        try (InputStream in = Objects.requireNonNull(ModelVariants.class.getResourceAsStream(name + ".yaml"))) {
            return Yaml.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The variants of this model that report some read-outs, which are compiled only once in a JVM.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake in a read-out
     */
    public ModelVariants withReadouts(ModelFile.Readouts readouts) {
        return cached(
                withReadouts,
                readouts,
                MAX_FILES,
                () -> new ModelVariants(file.withReadouts(readouts), withoutReadouts));
    }

    /** The variants of the model as its file has it. */
    public ModelVariants withoutReadouts() {
        return withoutReadouts;
    }

    /** The variant with one stage in every compartment, whose names and groups every variant shares. */
    public Model plain() {
        return plain;
    }

    /**
     * Chooses the variant that a point's values need, and binds it to those values.
     *
     * @param tables a replacement for each table, or null to keep the model's own
     * @param stoppedAt the time at which the clock stops, for the reading that stops it
     */
    public BoundModel bind(
            Variant.Extent extent,
            double[] numbers,
            @Nullable Object[] tables,
            double stoppedAt,
            EvaluatorPool evaluators) {
        List<Integer> capacities = new ArrayList<>();
        Map<String, SparsePattern> patterns = new HashMap<>();
        @Nullable Object[] stored = tables.clone();
        for (int i = 0; i < tables.length; i++) {
            TableParameter table = file.tables().get(i);
            Object given = tables[i];
            if (given != null) {
                table.shape().problem(given).ifPresent(problem -> {
                    throw new InvalidPointException(problem);
                });
            }
            if (given instanceof double[][] matrix && table.shape().isSparse()) {
                ListedValues entries = ListedValues.nonzero(matrix);
                stored[i] = entries;
                patterns.put(table.name(), table.patternOf(entries));
            }
            if (table.shape().curve()) {
                capacities.add(TableParameter.capacity(given != null ? given : table.value()));
            }
        }
        boolean whole = extent == Variant.Extent.WHOLE
                || (extent == Variant.Extent.BEFORE_INFECTION
                        && plain.declared().switches().isEmpty());
        Variant unstaged = new Variant(whole ? Variant.Extent.WHOLE : extent, List.of(), capacities, patterns);
        Model model = variant(unstaged);
        double[] values = model.declared().parameters().values(numbers, stored, stoppedAt);
        return new BoundModel(
                model.declared().stages().isEmpty()
                        ? model
                        : variant(new Variant(unstaged.extent(), stages(model, values), capacities, patterns)),
                values,
                evaluators);
    }

    private Model variant(Variant variant) {
        try {
            return variant.isPlain() ? plain : cached(variants, variant, MAX_VARIANTS, () -> new Model(file, variant));
        } catch (InputException tooLarge) {
            throw new InvalidPointException(tooLarge.problem());
        }
    }

    /** Computes the number of stages of each flow that has them, and refuses a number that is not allowed. */
    private static List<Integer> stages(Model model, double[] values) {
        double[] counts = model.stageCounts.bind(values).interpret(0, values);
        Map<String, Integer> byCompartment = new HashMap<>();
        List<Integer> stages = new ArrayList<>();
        for (Declarations.Staging staging : model.declared().stages()) {
            double count = counts[stages.size()];
            Declarations.LocatedTerm stated = new Declarations.LocatedTerm(staging.count(), staging.location());
            if (!(count >= 1 && count <= MAX_STAGES && Math.abs(count - Math.rint(count)) <= 4 * Math.ulp(count))) {
                throw ModelMistake.of(
                        stated,
                        "stages is " + Words.number(count) + "; it must be a whole number from 1 to "
                                + Words.count(MAX_STAGES));
            }
            int whole = (int) Math.rint(count);
            int earlier = byCompartment.computeIfAbsent(staging.compartment(), name -> whole);
            if (earlier != whole) {
                throw ModelMistake.of(
                        stated,
                        "the flows that end the wait in " + staging.compartment() + " have " + earlier + " and " + whole
                                + " stages; give them the same number");
            }
            stages.add(whole);
        }
        return stages;
    }

    /** Looks up a value in a least-recently-used cache of this size, and makes it if it is absent. */
    private static <K, V> V cached(Map<K, V> cache, K key, int most, Supplier<V> maker) {
        synchronized (cache) {
            V value = cache.computeIfAbsent(key, absent -> maker.get());
            if (cache.size() > most) {
                cache.remove(cache.keySet().iterator().next());
            }
            return value;
        }
    }
}
