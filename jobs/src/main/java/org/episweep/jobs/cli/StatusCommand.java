package org.episweep.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.episweep.jobs.store.Chunks;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show how far a run has come, and what produced it. Needs no Spark.")
final class StatusCommand implements Action {
    @Parameters(paramLabel = "DIR", description = "The results folder: a path or a URI.")
    String folderName = "";

    @Override
    public int run(Console console) throws IOException {
        ResultsFolder folder = ResultsFolder.at(folderName);
        Manifest manifest = folder.manifest();
        Inventory results = Inventory.of(folder, manifest);
        int chunks = Chunks.of(manifest).count();
        PrintWriter out = console.out();
        out.println(
                "Run:         " + (results.isComplete() ? "complete" : "partial; run the sweep again to finish it"));
        out.println("Points:      " + Words.count(results.idsDone()) + " of "
                + Words.count(manifest.layout().points()) + " done");
        out.println("Rows:        " + Summaries.counts(results.tally()));
        out.println("Chunks:      " + Words.count(chunks - results.missing().size()) + " of " + Words.count(chunks)
                + " done, of up to " + Words.count(manifest.chunkSize(), "point") + " each");
        out.println("Tables:      "
                + Words.list(manifest.tables().stream().map(Table::name).toList()));
        out.println("Solver:      " + manifest.solver() + ", version " + manifest.solverVersion());
        out.println("Written by:  episweep " + manifest.programVersion());
        out.println("Fingerprint: " + manifest.fingerprint().value());
        Summaries.printMessages(results.tally(), out);
        return ExitCode.DONE;
    }
}
