/** Someone else's library, which knows nothing of Rival. */
module chores {
  exports chores;
}
