package org.episweep.jobs.sweep.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.rows.Grids;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Solver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.tables.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The solvers that a sweep names under its key "solver". Each one that takes a model has been given the sweep's model.
 *
 * @param model the model's document, with the values of the files that it names in their place; null if no solver takes one
 * @param log the files that have been read for the sweep so far
 */
public record NamedSolvers(List<Solver> solvers, @Nullable Node model, FileLog log) {
    /** Looks up the solvers in the catalogue, and reads the model if any of them takes one. */
    public static NamedSolvers of(SweepFile file, Catalogue catalogue, Consumer<String> warnings) {
        FileLog log = new FileLog(warnings);
        Node names = file.document().require("solver", "a sweep");
        List<Solver> solvers = named(names, catalogue);
        List<ModelSolver> modelSolvers = solvers.stream()
                .filter(ModelSolver.class::isInstance)
                .map(ModelSolver.class::cast)
                .toList();
        Optional<Node> written = file.document().find("model");
        if (modelSolvers.isEmpty()) {
            if (written.isPresent()) {
                throw file.document()
                        .locationOf("model")
                        .error(solvers.get(0).descriptor().name() + " takes no model; remove it");
            }
            return new NamedSolvers(solvers, null, log);
        }
        Map<String, Node> bundled = new TreeMap<>();
        modelSolvers.forEach(modelSolver -> modelSolver.bundledModels().forEach(bundled::putIfAbsent));
        String choices =
                "the path of a model file" + (bundled.isEmpty() ? "" : ", or one of " + Words.list(bundled.keySet()));
        Node model = written.orElseThrow(
                () -> names.error(modelSolvers.get(0).descriptor().name() + " needs a model: give " + choices));
        Place place = file.place();
        if (model instanceof Node.Scalar reference) {
            model = bundled.get(reference.text());
            if (model == null) {
                place = log.resolve(place, reference.text());
                if (!place.exists()) {
                    throw reference.error("there is no model " + Words.quote(reference.text()) + "; give " + choices);
                }
                model = Yaml.parse(TextFile.read(place, warnings), place.name());
            }
        }
        Grid.Files files = Grids.beside(place, log);
        for (ModelSolver modelSolver : modelSolvers) {
            model = modelSolver.withFiles(model, files);
        }
        Node whole = model;
        Map<String, Location> cellsRead = CellsRead.in(file.document());
        return new NamedSolvers(
                solvers.stream()
                        .map(solver ->
                                solver instanceof ModelSolver modelSolver ? modelSolver.withModel(whole) : solver)
                        .map(solver -> solver instanceof ModelBoundSolver bound ? bound.reading(cellsRead) : solver)
                        .toList(),
                whole,
                log);
    }

    private static List<Solver> named(Node names, Catalogue catalogue) {
        List<Solver> solvers = new ArrayList<>();
        for (Node node : names.asOneOrMore()) {
            String name = node.asText("solver");
            Solver solver = catalogue
                    .find(name)
                    .orElseThrow(() -> node.error(Words.unknown("solver", name, catalogue.names())));
            if (solvers.contains(solver)) {
                throw node.error(name + " is listed twice; keep one");
            }
            solvers.add(solver);
        }
        if (solvers.isEmpty()) {
            throw names.error("solver is an empty list; name at least one");
        }
        return List.copyOf(solvers);
    }
}
