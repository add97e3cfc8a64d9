export { default as OAuth2Server } from "@node-oauth/oauth2-server";
