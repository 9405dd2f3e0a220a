// Runs in the preview's page: swaps in each picture without reloading, so that nothing flickers.

import type { Picture } from "./protocol";

declare function acquireVsCodeApi(): { postMessage(message: string): void };

const nonce = document.currentScript?.nonce ?? "";
let shown: Picture | undefined;

function show(picture: Picture): void {
  const template = document.createElement("template");
  template.innerHTML = picture.html;
  // The page's policy admits the picture's style sheets this way, and nothing else in it.
  for (const style of template.content.querySelectorAll("style")) {
    style.setAttribute("nonce", nonce);
  }
  document.querySelector("main")?.replaceChildren(template.content);
  if (picture.item !== shown?.item) {
    window.scrollTo(0, 0);
  }
  shown = picture;
}

window.addEventListener("message", ({ data }: MessageEvent<Picture>) => {
  if (data.html !== shown?.html) {
    show(data);
  }
});
acquireVsCodeApi().postMessage("ready");
