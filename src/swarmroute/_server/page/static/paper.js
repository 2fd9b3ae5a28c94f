// The sheets and the loading list: every route unfolded, and a button that prints.

for (const route of document.querySelectorAll("details")) route.open = true;
document.querySelector(".print").addEventListener("click", () => print());
