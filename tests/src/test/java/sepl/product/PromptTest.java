package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The prompt, in a real terminal that tmux provides. */
class PromptTest {
    @TempDir
    Path folder;

    private String tmux;

    private String tmux(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                tmux, "-u", "-f", "/dev/null", "-S", folder.resolve("tmux").toString()));
        command.addAll(List.of(arguments));
        return Checkout.run(new ProcessBuilder(command), "").out();
    }

    private void start(String environment) {
        tmux = Checkout.tool("tmux");
        String command =
                "env XDG_STATE_HOME='" + folder + "' LC_ALL=C.UTF-8 " + environment + " '" + Checkout.LAUNCHER + "'";
        tmux("new-session", "-d", "-x", "100", "-y", "50", command + "; echo ended; " + command);
        shows("sepl>");
    }

    @AfterEach
    void stop() {
        if (tmux != null) {
            tmux("kill-server");
        }
    }

    private void enter(String line) {
        tmux("send-keys", "-l", line.endsWith(";") ? line + " " : line);
        tmux("send-keys", "Enter");
    }

    private void shows(String... texts) {
        Checkout.eventually(
                () -> tmux("capture-pane", "-p"), screen -> assertThat(screen).containsSubsequence(texts));
    }

    @Test
    void continuesAnUnfinishedStatementAndKeepsHistory() {
        start("");
        enter("stack {x: 1} |= x != nil /\\ !(x = 2) \\/");
        shows("...");
        enter("false");
        shows("false\ntrue\nsepl>");
        enter("empty |= (true");
        enter("");
        shows("never closed");
        enter(":quit");
        shows("ended", "sepl>");
        tmux("send-keys", "Up", "Up", "Up", "Up");
        shows("ended", "x != nil /\\ !(x = 2) \\/");
    }

    @Test
    void controlCStopsOnlyTheRunningStatement() {
        start("");
        enter("formula kept = true");
        enter(":set timeout 1000");
        enter("run while true do x := x + 1 done on stack {x: 0}");
        shows("working for");
        tmux("send-keys", "C-c");
        shows("interrupted", "took", "sepl>");
        enter("empty |= kept");
        shows("|= kept\ntrue");
    }

    @Test
    void controlCStopsAQuestionThatZ3IsWorkingOn() {
        start("");
        enter(":set timeout 1000");
        enter(SolverProcessTest.ENDLESS);
        shows("working for");
        tmux("send-keys", "C-c");
        shows("interrupted", "took", "sepl>");
        enter(SolverProcessTest.SMALL);
        shows("> 1\nvalid");
    }

    @Test
    void controlCEndsARunThatZ3IsWorkingOn() throws IOException {
        tmux = Checkout.tool("tmux");
        Path file = Files.write(
                folder.resolve("stuck.sepl"),
                List.of(SolverProcessTest.SMALL, SolverProcessTest.ENDLESS, "empty |= emp"));
        String run = "'" + Checkout.LAUNCHER + "' --timeout 1000 run '" + file + "'";
        tmux("new-session", "-d", "sh", "-c", "trap : INT; " + run + "; echo status $?; cat");
        shows("valid");
        tmux("send-keys", "C-c");
        shows("status 130");
        assertThat(tmux("capture-pane", "-p")).doesNotContain("unknown", "true");
    }

    @Test
    void aTerminalThatReportsNoSizeShowsTheInput() {
        start("sh -c 'stty rows 0 cols 0; exec \"$0\"'");
        enter("empty |= emp");
        shows("sepl> empty |= emp\ntrue");
    }

    @Test
    void tabCompletesWordsAndSymbols() {
        start("");
        tmux("send-keys", "-l", "show x \\maps");
        tmux("send-keys", "Tab");
        shows("show x ↦");
        tmux("send-keys", "-l", " _ * nctr");
        tmux("send-keys", "Tab");
        shows("show x ↦ _ * nctree");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-dp", "-d"})
    void aPastedBlockIsReadLikeAFile(String pasteFlags) throws IOException {
        start("");
        Path block = Files.writeString(folder.resolve("block"), "pred p(x) = x = 1\n\t|| x =\t2\nempty |= p(2)\n");
        tmux("load-buffer", block.toString());
        tmux("paste-buffer", pasteFlags);
        shows("empty |= p(2)");
        tmux("send-keys", "Enter");
        shows("defined pred p(x)", "true");
    }

    @Test
    void aPlainTerminalGetsAsciiAndNoColour() {
        start("LC_ALL=C NO_COLOR=1");
        enter("show exists v. x \\mapsto v, 1");
        shows("exists v. x |-> v, 1");
        assertThat(tmux("capture-pane", "-p", "-e")).doesNotContain("\u001B[");
    }
}
