(box => {
  const { frames, names } = JSON.parse(box.querySelector("script[type]").textContent);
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
    [box.querySelector("img").src, box.querySelector("figcaption").textContent] = stored();
  });
})(document.currentScript.parentElement);
