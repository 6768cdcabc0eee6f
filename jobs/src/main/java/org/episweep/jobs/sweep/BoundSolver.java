package org.episweep.jobs.sweep;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Solver;
import org.jspecify.annotations.Nullable;

/**
 * The solver that a sweep names, with its model if it takes one.
 *
 * @param model the model's own document, wherever it came from
 */
public record BoundSolver(Solver solver, @Nullable Node model) {

    public static BoundSolver of(SweepFile file, Catalogue catalogue, Consumer<String> warnings) {
        Node nameNode = file.document().require("solver", "a sweep");
        String name = nameNode.asText("solver");
        Solver solver = catalogue
                .find(name)
                .orElseThrow(() -> nameNode.error(Words.unknown("solver", name, catalogue.names())));
        Optional<Node> written = file.document().find("model");
        if (!(solver instanceof ModelSolver needsModel)) {
            if (written.isPresent()) {
                throw file.document().locationOf("model").error(name + " takes no model; remove it");
            }
            return new BoundSolver(solver, null);
        }
        Map<String, Node> bundled = new TreeMap<>(needsModel.bundledModels());
        String choices =
                "the path of a model file" + (bundled.isEmpty() ? "" : ", or one of " + Words.list(bundled.keySet()));
        Node model = written.orElseThrow(() -> nameNode.error(name + " needs a model: give " + choices));
        if (model instanceof Node.Scalar reference) {
            model = bundled.get(reference.text());
            if (model == null) {
                Place place = file.place().resolve(reference.text());
                if (!place.exists()) {
                    throw reference.error("there is no model " + Words.quote(reference.text()) + "; give " + choices);
                }
                model = Yaml.parse(TextFile.read(place, warnings), place.name());
            }
        }
        return new BoundSolver(needsModel.withModel(model), model);
    }
}
