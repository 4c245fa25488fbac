import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import sepl.budget.*;
import sepl.document.*;
import sepl.render.*;
import sepl.workspace.*;

/** A program that someone wrote for this release. It implements each offered interface, and throws if it is let down. */
public class Client implements Block.Visitor<String>, Workspace.Listener {
    private final List<Answer> answers = new ArrayList<>();

    public static void main(String[] arguments) {
        Client client = new Client();
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        workspace.execute("client", """
                why stack {x: [1]} |= list(x)
                steps wlp(x |-> 6, _, t := x.1; x.1 := t + 1)
                trace x := cons(1, nil) on empty
                why x |-> 1, nil |- list(x)
                list(x) |- emp
                verify {list(x)} while x != nil do t := x; x := t.2; dispose(t) done {emp}
                analyze t := x.2 from list(x)
                :set
                lst(x)
                """, client);
        require(client.answers.size() == 9 && client.answers.get(0).finding().verdict() == Verdict.TRUE);
        require(client.answers.get(8).failed() && client.answers.get(8).finding().refusal().place().line() == 9);
        for (Answer answer : client.answers) {
            List<Block> blocks = answer.finding().blocks();
            blocks.forEach(block -> require(block.accept(client) != null));
            require(!new TextRenderer(new TextStyle(true, false, 80)).render(answer).isEmpty());
            require(JsonRenderer.render(answer).startsWith("{"));
            require(!LatexRenderer.render(blocks).isEmpty());
        }
        Finding first = client.answers.get(0).finding();
        require(PictureFormat.DOT.write(first.pictures(), TextStyle.PLAIN, Budget.unlimited()).contains("digraph"));
        require(new HtmlRenderer(TextStyle.PLAIN, Budget.unlimited(), () -> "id").render(first.blocks()).contains("<svg"));
        require(workspace.editor().complete("verif", 5).candidates().contains("verify"));
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new AssertionError();
        }
    }

    @Override
    public boolean answered(Answer answer) {
        return answers.add(answer);
    }

    @Override
    public String visitParagraph(Block.Paragraph block) {
        return "paragraph";
    }

    @Override
    public String visitAside(Block.Aside block) {
        return "aside";
    }

    @Override
    public String visitRuling(Block.Ruling block) {
        return "ruling";
    }

    @Override
    public String visitDisplay(Block.Display block) {
        return "display";
    }

    @Override
    public String visitVerbatim(Block.Verbatim block) {
        return "verbatim";
    }

    @Override
    public String visitOutline(Block.Outline block) {
        return "outline";
    }

    @Override
    public String visitTable(Block.Table block) {
        return "table";
    }

    @Override
    public String visitSteps(Block.Steps block) {
        return "steps";
    }

    @Override
    public String visitFolded(Block.Folded block) {
        return "folded";
    }

    @Override
    public String visitPicture(Block.Picture block) {
        return "picture";
    }

    @Override
    public String visitProblem(Problem block) {
        return "problem";
    }
}
