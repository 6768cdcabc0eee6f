package org.episweep.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import org.episweep.jobs.run.Verification;
import org.episweep.jobs.store.ForeignParts;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.Part;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code status} command, which reports on a results folder without changing it. */
@Command(name = "status", description = "Show how far a run has come, and which sweep and version produced it.")
final class StatusCommand implements Action {
    @Parameters(paramLabel = "DIR", description = "The results folder: a path or a URI.")
    String folderName = "";

    @Option(names = "--verify", description = "Read every part, and exit with 1 if one is damaged or of another run.")
    boolean verify;

    @Mixin
    MasterOption master = new MasterOption();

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
        out.println(
                "Chunks:      " + Words.count(chunks - results.missingChunks().size()) + " of " + Words.count(chunks)
                        + " done, of up to " + Words.count(manifest.chunkSize(), "point") + " each");
        out.println("Tables:      "
                + Words.list(manifest.tables().stream().map(Table::name).toList()));
        out.println("Solver:      " + manifest.solver() + ", version " + manifest.solverVersion());
        out.println("Written by:  episweep " + manifest.programVersion());
        out.println("Fingerprint: " + manifest.fingerprint().value());
        ForeignParts foreign = new ForeignParts(folder, manifest);
        if (!foreign.files().isEmpty()) {
            out.println("Foreign:     " + foreign.describe()
                    + "; other readers would take them for rows, so run the sweep again to remove them");
        }
        Summaries.printMessages(results.tally(), out);
        return !verify || (verify(results, console) && foreign.files().isEmpty()) ? ExitCode.DONE : ExitCode.FAILED;
    }

    /** Reads every committed part, prints what was found, and returns whether all are intact. */
    private boolean verify(Inventory results, Console console) {
        console.out().flush();
        List<Part> damaged = Verification.findDamagedParts(console.engine(master.url), results, console.progress());
        console.out()
                .println("Verified: " + Verification.describe(damaged, results)
                        + (damaged.isEmpty() ? "" : "; run the sweep again with --verify to redo them"));
        return damaged.isEmpty();
    }
}
