// The part of a link after # does not survive a sign-in, so the page is left a copy of it.
if (location.hash) {
  sessionStorage.setItem("isoline.link", location.hash);
}
