package sepl.render;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Block;
import sepl.document.Block.Steps;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.document.Step;
import sepl.document.Verdict;

/** Writes an answer as one JSON object on one line. */
public final class JsonRenderer {
    /** The controls and marks of direction that Gson leaves as they are, and that would act on a terminal. */
    private static final Pattern ACTIVE =
            Pattern.compile("[\\x7F-\\x9F\\u061C\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069]");

    private JsonRenderer() {}

    /** Without a line end. */
    public static String render(Answer answer) {
        return render(answer, TextStyle.Pictures.AUTO);
    }

    /** The same, with the pictures of its {@code text} in this form. */
    public static String render(Answer answer, TextStyle.Pictures pictures) {
        return render(answer, pictures, Budget.unlimited());
    }

    /** The same, with no more pictures in its {@code text} once the budget is used up. */
    public static String render(Answer answer, TextStyle.Pictures pictures, Budget budget) {
        Finding finding = answer.finding();
        JsonObject json = new JsonObject();
        json.addProperty("file", answer.file());
        json.addProperty("line", answer.line());
        if (answer.cell() > 0) {
            json.addProperty("cell", answer.cell());
        }
        json.addProperty("kind", answer.kind());
        Verdict verdict = finding.verdict();
        addIfPresent(json, "verdict", verdict == null ? null : verdict.word());
        addIfPresent(json, "reason", finding.reason());
        if (answer.passed() != null) {
            json.addProperty("passed", answer.passed());
        }
        addIfPresent(json, "formula", finding.part(Finding.Part.FORMULA));
        addIfPresent(json, "model", finding.part(Finding.Part.MODEL));
        addIfPresent(json, "outline", finding.part(Finding.Part.OUTLINE));
        String allocating = finding.part(Finding.Part.ALLOCATING);
        if (allocating != null) {
            JsonArray locations = new JsonArray();
            Arrays.stream(allocating.split(", ")).forEach(locations::add);
            json.add("allocating", locations);
        }
        JsonArray steps = steps(finding);
        if (!steps.isEmpty()) {
            json.add("steps", steps);
        }
        if (!finding.pictures().isEmpty()) {
            json.addProperty("dot", PictureFormat.DOT.write(finding.pictures(), TextStyle.PLAIN, Budget.unlimited()));
        }
        Problem refusal = finding.refusal();
        if (refusal != null) {
            json.add("error", error(refusal, answer));
        }
        json.addProperty(
                "text",
                new TextRenderer(new TextStyle(false, false, TextStyle.PLAIN.width(), pictures), budget)
                        .render(answer)
                        .stripTrailing());
        json.addProperty("ms", Math.round(answer.millis() * 100) / 100.0);
        return ACTIVE.matcher(json.toString())
                .replaceAll(found -> String.format(
                        Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
    }

    private static void addIfPresent(JsonObject json, String key, @Nullable String value) {
        if (value != null) {
            json.addProperty(key, value);
        }
    }

    private static JsonArray steps(Finding finding) {
        JsonArray all = new JsonArray();
        for (Block block : finding.blocks()) {
            for (Step step : block instanceof Steps steps ? steps.steps() : List.<Step>of()) {
                if (step.raw() != null && step.formula() != null) {
                    JsonObject json = new JsonObject();
                    json.addProperty("rule", step.rule());
                    json.addProperty("command", step.command().toString());
                    json.addProperty("raw", step.raw().toString());
                    json.addProperty("formula", step.formula().toString());
                    all.add(json);
                }
            }
        }
        return all;
    }

    private static JsonObject error(Problem problem, Answer answer) {
        Problem.Place place = problem.place();
        JsonObject json = new JsonObject();
        json.addProperty("message", problem.message());
        json.addProperty("line", place == null ? answer.line() : place.line());
        json.addProperty("column", place == null ? 1 : place.column());
        addIfPresent(json, "mend", problem.mend());
        return json;
    }
}
