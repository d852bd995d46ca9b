/** Finds what the page is to show, and joins the lab to the browser's storage, its address bar and the disk. */
import { SecdError } from "../grammar/diagnostic.js";
import type { Settings } from "../toolchain/settings.js";
import { byId, onClick } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { Lab } from "./lab.js";
import { say, sentenceFor } from "./panels/status.js";
import { ProgramMenu } from "./program-menu.js";
import { Drafts } from "./storage/drafts.js";
import { opened, saveSource } from "./storage/files.js";
import { fromLink, fromServer, linkTo } from "./storage/link.js";
import { startTour } from "./tour.js";

async function share(lab: Lab, drafts: Drafts, menu: ProgramMenu): Promise<void> {
  const settings = { ...lab.form.settings, cycle: lab.cycle || undefined };
  const link = linkTo(settings);
  history.replaceState(null, "", link);
  drafts.linkedTo(settings);
  menu.given = settings;
  menu.show();
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  say(
    `The link to this program, machine and cycle is ${isCopied ? "copied, and is also " : ""}in the address bar.`,
  );
}

async function openFile(lab: Lab, drafts: Drafts): Promise<void> {
  const input = byId<HTMLInputElement>("file");
  const [file] = input.files ?? [];
  try {
    if (!file) return;
    const changes = await opened(file, lab.form.settings, () => lab.showMicrocode());
    // The draft that was on the screen stays as it was.
    drafts.show(lab.form.settings);
    lab.form.change(changes);
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    say(sentenceFor(error.diagnostic), "error");
  } finally {
    input.value = "";
  }
}

async function start(): Promise<void> {
  const linked = fromLink(location.hash);
  const given = linked ?? (await fromServer());
  const drafts = new Drafts(given, { ...EXAMPLES.get("fib.lisp"), microcode: "calgary" } as Settings);
  const lab: Lab = new Lab(drafts.settings, (change) => {
    if (change === "breakpoints" || change === "note") drafts.touch(lab.form.settings);
    else if (!drafts.save(lab.form.settings))
      lab.notice = "The browser will not keep your edits. Save or Copy link does.";
    menu.show();
  });
  const menu = new ProgramMenu(drafts, given, () => {
    lab.form.settings = drafts.settings;
    lab.loadSoon();
    menu.show();
  });
  menu.show();
  if (location.hash.length > 1 && !linked)
    lab.notice = "This link is damaged or cut short, so its program could not be opened.";

  onClick("tour-start", () => startTour(lab.layout));
  onClick("share", () => share(lab, drafts, menu));
  onClick("save", () => saveSource(lab.form.settings));
  onClick("open", () => byId("file").click());
  byId("file").addEventListener("change", () => openFile(lab, drafts));
  onClick("more", () => {
    byId("more").ariaExpanded = String(byId("more").ariaExpanded !== "true");
  });
  addEventListener("hashchange", () => location.reload());
}

void start();
