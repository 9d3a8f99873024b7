(box => {
  const { frames, pieces, names } = JSON.parse(box.querySelector("script[type]").textContent);
  const inputs = [...box.querySelectorAll("input")];
  const stored = () => frames[inputs.map(input => input.value).join()];
  box.addEventListener("input", event => {
    if (!stored()) {
      for (const input of inputs) if (input !== event.target) input.value = input.defaultValue;
    }
    inputs.forEach((input, i) => {
      input.nextElementSibling.textContent = names[i][input.value];
      input.setAttribute("aria-valuetext", names[i][input.value]);
    });
    const { images, caption } = stored();
    box.querySelectorAll("img").forEach((image, i) => {
      const source = images[i].map(place => pieces[place]).join("");
      const isSvg = source.startsWith("<svg");
      image.src = isSvg ? "data:image/svg+xml," + encodeURIComponent(source) : source;
    });
    box.querySelector("figcaption").textContent = caption;
  });
})(document.currentScript.parentElement);
